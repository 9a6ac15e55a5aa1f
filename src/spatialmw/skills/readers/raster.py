"""Rasters in Esri's ASCII grid format, which GDAL and QGIS write: a header of keys, then the cells from the north."""

from pathlib import Path

import numpy as np

from spatialmw.errors import InputError
from spatialmw.files import require_file
from spatialmw.numerics.arrays import Floats

CONVERT = "Convert it with `gdalwarp -t_srs EPSG:4326 -of AAIGrid`, in square cells."


def read_cost_grid(path: Path) -> tuple[Floats, float, float, float]:
    """The cells (NaN without data), the west and south edges, and the side of a cell, in degrees."""
    require_file(path)
    content = path.read_bytes()
    encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    words = content.decode(encoding, errors="replace").lower().replace(",", ".").split()
    header: dict[str, str] = {}
    while len(words) > 1 and words[0].startswith(("ncols", "nrows", "xll", "yll", "cellsize", "nodata", "dx", "dy")):
        header[words[0]], words = words[1], words[2:]
    try:
        height, width, cell = int(header["nrows"]), int(header["ncols"]), float(header["cellsize"])
        west, south = (
            float(header[f"{axis}llcorner"])
            if f"{axis}llcorner" in header
            else float(header[f"{axis}llcenter"]) - cell / 2
            for axis in "xy"
        )
        empty = float(header.get("nodata_value", -9999))
    except (KeyError, ValueError):
        raise InputError(f"{path} is not an Esri ASCII grid with a cellsize. {CONVERT}") from None
    if not (cell > 0 and abs(west) <= 360 and -89 <= south < south + height * cell <= 89):
        raise InputError(f"{path} is not in degrees between 89° south and 89° north. {CONVERT}")
    if len(words) != height * width or width < 1:
        raise InputError(f"{path} has {len(words):,} cells, but its header says {height} by {width}. Save it again.")
    try:
        cells = np.array(words, dtype=float).reshape(height, width)
    except ValueError as error:
        raise InputError(
            f"{path}: {str(error).split(': ', 1)[-1]} is not a number. Give every cell a number."
        ) from None
    cells[cells == empty] = np.nan
    if (bad := (cells <= 0) | np.isinf(cells)).any():
        row, column = np.argwhere(bad)[0]
        raise InputError(
            f"{path}, grid row {row + 1}, column {column + 1}: {cells[row, column]:g} is no cost. "
            "Give a finite number above zero, or the NODATA value."
        )
    return cells, west, south, cell
