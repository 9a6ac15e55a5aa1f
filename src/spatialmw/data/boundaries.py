"""Boundary files: the Census Bureau's zipped shapefiles, or anything else that GDAL reads."""

from pathlib import Path

import pandas as pd

from spatialmw.errors import InputError
from spatialmw.files import require_file

ID_FIELDS = ("GEOID", "GEOID20", "GEOID10", "FIPS", "ID")


def read_boundaries(path: Path) -> pd.Series:
    """Shapely polygons in degrees of longitude and latitude, by id."""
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
