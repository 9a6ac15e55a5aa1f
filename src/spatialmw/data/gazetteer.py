"""Land areas and internal points, from the Census Gazetteer of counties, places, subdivisions or tracts."""

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.errors import InputError

COLUMNS = (
    Column("id", "code", ("GEOID", "fips")),
    Column("ALAND", "count", required=False, least=0),
    Column("land_area", required=False, least=0),
    Column("lat", aliases=("INTPTLAT",), required=False, least=-90, most=90),
    Column("lon", aliases=("INTPTLONG",), required=False, least=-180, most=180),
)
CODE_WIDTHS = (5, 7, 10, 11)


def read_gazetteer(source: TableFile) -> Table:
    """id, land_area in km², lat, lon. The area is `ALAND` in square metres, or `land_area` in km²."""
    table = read_table(source, COLUMNS)
    frame = table.frame
    if "ALAND" not in frame and "land_area" not in frame:
        raise InputError(f"{source.path} has no land areas. Add `ALAND` in square metres or `land_area` in km².")
    width = min((width for width in CODE_WIDTHS if width >= frame["id"].str.len().max()), default=0)
    areas = pd.DataFrame(
        {
            "id": frame["id"].str.zfill(width),
            "land_area": frame["land_area"] if "land_area" in frame else frame["ALAND"] / 1e6,
            "lat": frame.get("lat", float("nan")),
            "lon": frame.get("lon", float("nan")),
        }
    )
    table = Table(table.path, areas, table.notes)
    table.refuse_duplicates(["id"])
    return table
