"""Land areas and internal points, from the Census Gazetteer of counties, places, subdivisions or tracts."""

from collections.abc import Collection, Iterable
from pathlib import Path

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.counties import other_connecticut
from spatialmw.data.table import Column, Meaning, Table, read_table
from spatialmw.data.table.reader import CENSUS_PREFIX
from spatialmw.errors import InputError

SQUARE_METRES = Meaning("an area in square metres", 1e4, if_low="If it is in km², name it land_area", tolerated=0.5)
COLUMNS = (
    Column("id", "code", ("GEOID", "fips")),
    Column("ALAND", "count", required=False, least=0, meaning=SQUARE_METRES),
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
    areas = pd.DataFrame(
        {
            "id": _padded(frame["id"].str.replace(CENSUS_PREFIX, "", regex=True)),
            "land_area": frame["land_area"] if "land_area" in frame else frame["ALAND"] / 1e6,
            "lat": frame.get("lat", float("nan")),
            "lon": frame.get("lon", float("nan")),
        }
    )
    table = Table(table.path, areas, table.notes)
    table.refuse_duplicates(["id"])
    return table


def _padded(ids: pd.Series) -> pd.Series:
    """Each id at its own level's width. Ten digits are a subdivision, unless the file's tracts show a lost zero."""
    widths = ids.str.len().map(lambda digits: min((width for width in CODE_WIDTHS if width >= digits), default=0))
    tracts = ids[widths == 11]
    if len(tracts) and not tracts.str.startswith("0").any() and not (ids.str.len() == 9).any():
        widths[(widths == 10) & ids.str.match("[1245689]") & ~ids.str[:5].isin(tracts.str[:5])] = 11
    return pd.Series([code.zfill(width) for code, width in zip(ids, widths, strict=True)], ids.index)


def require_connecticut(counties: Iterable[str], listed: Collection[str], source: Path) -> None:
    """Regions and counties cut across each other, so neither can lend the other its land or its point."""
    for county in counties:
        if county not in listed and other_connecticut(county, listed):
            kind, release = ("a planning region", "2022 or later") if county >= "091" else ("a former county", "2010")
            raise InputError(
                f"{source} divides Connecticut otherwise than the flows, whose {county} is {kind}. "
                f"Give the county Gazetteer of {release} as inputs.land_area."
            )
