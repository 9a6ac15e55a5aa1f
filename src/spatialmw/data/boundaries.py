"""Boundary files: the Census Bureau's zipped shapefiles, or anything else that GDAL reads."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from spatialmw.errors import InputError
from spatialmw.files import require_file

if TYPE_CHECKING:  # the Snakefile imports this module, and should not wait for pandas
    import pandas as pd

ID_FIELDS = ("GEOID", "GEOID20", "GEOID10", "FIPS", "ID")
ID_LENGTHS = {"county": 5, "place": 7, "cousub": 10, "tract": 11}
# Best first. TIGER/Line files, which name no scale, run out over the water.
SCALES = ("500k", "5m", "20m", None)
_CENSUS_NAME = re.compile(
    r"(?:cb|tl)_(?P<year>\d{4})_(?P<state>us|\d\d)_(?P<kind>county|place|cousub|tract)(?:_(?P<scale>500k|5m|20m))?\.zip"
)


def find_boundaries(folder: Path) -> list[Path]:
    """The files in `folder` that keep the Census Bureau's names: the most detailed first, and then the newest."""
    named = [(name, path) for path in sorted(folder.glob("*.zip")) if (name := _CENSUS_NAME.fullmatch(path.name))]
    return [path for _, path in sorted(named, key=lambda pair: (SCALES.index(pair[0]["scale"]), -int(pair[0]["year"])))]


def read_outlines(paths: Iterable[Path], ids: Iterable[str]) -> "pd.Series":
    """What a map of `ids` needs: their own outlines and their states' counties, from the first file that has each."""
    import pandas as pd

    ids = set(ids)
    states, lengths = {code[:2] for code in ids}, {ID_LENGTHS["county"], *map(len, ids)}
    found: dict[str, object] = {}
    for path in paths:
        name = _CENSUS_NAME.fullmatch(path.name)
        if name and (name["state"] not in {"us", *states} or ID_LENGTHS[name["kind"]] not in lengths):
            continue
        for code, shape in read_boundaries(path).dropna().items():
            if code in ids or (len(code) == ID_LENGTHS["county"] and code[:2] in states):
                found.setdefault(code, shape)
    return pd.Series(found, dtype=object)


def read_boundaries(path: Path) -> "pd.Series":
    """Shapely polygons in degrees of longitude and latitude, by id."""
    import pandas as pd
    import pyogrio
    import shapely

    require_file(path)
    try:
        meta, _, shapes, fields = pyogrio.raw.read(path)
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError):
        raise InputError(f"{path} is not a readable boundary file. Download it again, and keep it zipped.") from None
    names = [name.upper() for name in meta["fields"]]
    key = next((name for name in ID_FIELDS if name in names), None)
    if key is None or shapes is None:
        raise InputError(f"{path} has no shapes with a GEOID field. Use a Census cartographic boundary file.")
    polygons = shapely.from_wkb(shapes)
    if abs(shapely.total_bounds(polygons)).max() > 360:
        raise InputError(f"{path} is in projected coordinates. Save it in longitude and latitude.")
    return pd.Series(polygons, index=[str(code) for code in fields[names.index(key)]])
