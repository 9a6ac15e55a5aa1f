"""The tables of the skills model: locations, what else is known about them, and the counties that place them."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.counties import restore_zeros
from spatialmw.data.table import Column, Meaning, Table, read_table
from spatialmw.data.table.plausible import PAY
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note

ID = Column("id", "code")
NAME = Column("name", "text", required=False, blanks=True)
ATTRIBUTES = (
    Column("industry_instrument", required=False, blanks=True),
    Column("quality_of_life", required=False, blanks=True),
    Column(
        "log_housing_cost", required=False, blanks=True, meaning=Meaning("a logarithm", high=20, if_high="Take its log")
    ),
    Column(
        "coast_km",
        required=False,
        blanks=True,
        positive=True,
        meaning=Meaning("km", high=3000, if_high="If it is in metres, divide it by 1,000"),
    ),
    Column("state", "code", required=False, blanks=True),
)
COUNTY = Column("county", "code", ("GEOID", "fips"), width=5)
MOST_LOG_WAGE = 30
LOG_PAY = Meaning("a log wage", high=18, if_high="If it is the wage itself, remove `log_wages`")


def _point(required: bool = True) -> list[Column]:
    return [
        Column("lat", aliases=("latitude", "INTPTLAT"), required=required, least=-90, most=90),
        Column("lon", aliases=("longitude", "INTPTLONG"), required=required, least=-180, most=180),
    ]


def read_locations(
    source: TableFile,
    needs_points: bool = True,
    year: int | None = None,
    log_wages: bool = False,
    extra: Sequence[Column] = (),
) -> tuple[pd.DataFrame, list[Note]]:
    """The frame knows its file and its row numbers, for later messages."""
    wages = ["high_wage", "low_wage"]
    columns = [ID, NAME, *_point(needs_points), *extra, *([Column("year", "integer")] if year else [])]
    columns += [Column(name, "count", positive=True) for name in ("high_workers", "low_workers")]
    columns += [
        Column(name, most=MOST_LOG_WAGE, meaning=LOG_PAY) if log_wages else Column(name, positive=True, meaning=PAY)
        for name in wages
    ]
    table = read_table(source, columns)
    frame, name = table.frame, source.path.name
    notes = [Note("read", f"{name}, as the locations table.", len(frame), "rows"), *table.notes]
    if year:
        frame = frame[frame["year"] == year].drop(columns="year")
        if frame.empty:
            raise InputError(
                f"{source.path} has no rows for {year}. Choose from {list_some(table.frame.year.unique())}."
            )
        notes.append(Note("dropped", f"{name}: years other than {year}.", len(table.frame) - len(frame), "rows"))
    Table(table.path, frame).refuse_duplicates(["id"])
    ids = restore_zeros(frame, []) if {"lat", "lon"} <= set(frame) else frame["id"]
    if restored := int((ids != frame["id"]).sum()):
        notes.append(Note("assumed", f"{name}: ids got their leading zero back.", restored, "ids"))
    frame = frame.assign(id=ids, **(np.exp(frame[wages]) if log_wages else {}))
    frame.attrs["source"] = str(source.path)
    return frame, [*notes, *_premium_doubts(name, frame), *_mix_doubts(name, frame)]


def _mix_doubts(name: str, locations: pd.DataFrame) -> Iterator[Note]:
    ratio = (locations["high_workers"] / locations["low_workers"]).median()
    if not 0.01 < ratio < 100:
        fix = "If one is a percentage or in thousands, give both as numbers of workers"
        yield Note("warning", f"{name}: high_workers is typically {ratio:.2g} times low_workers. {fix}.")


def _premium_doubts(name: str, locations: pd.DataFrame) -> Iterator[Note]:
    high, low = locations["high_wage"], locations["low_wage"]
    premium = (high / low).median()
    if premium < 1:
        fix = "They look swapped, or in different units"
    elif premium > 8:
        fix = "Give both in one unit"
    elif premium < 1.15 and high.max() < 15:
        fix = "If they are logarithms, give the wages themselves, or set `log_wages` in a study"
    else:
        return
    yield Note("warning", f"{name}: high_wage is typically {premium:.3g} times low_wage. {fix}.")


def _keyed(source: TableFile, columns: Sequence[Column], role: str) -> tuple[pd.DataFrame, list[Note]]:
    table = read_table(source, columns)
    table.refuse_duplicates([columns[0].name])
    notes = [Note("read", f"{source.path.name}, as {role}.", len(table.frame), "rows"), *table.notes]
    return table.frame.set_index(columns[0].name), notes


def read_attributes(source: TableFile) -> tuple[pd.DataFrame, list[Note]]:
    frame, notes = _keyed(source, [ID, *ATTRIBUTES], "the locations' attributes")
    if frame.columns.empty:
        raise InputError(f"{source.path} has none of {list_some(column.name for column in ATTRIBUTES)}. Add one.")
    return frame, notes


def read_county_points(source: TableFile) -> tuple[pd.DataFrame, list[Note]]:
    """lat, lon and, if the file has it, population, by county."""
    population = Column("population", "count", ("POP10",), required=False, least=0)
    return _keyed(source, [COUNTY, *_point(), population], "the counties' coordinates")


def read_metros(source: TableFile) -> tuple[pd.DataFrame, list[Note]]:
    """metro and, if the file has it, name, for each county that lies in a metro area."""
    metro = Column("metro", "code", ("cbsa", "cbsa code"), blanks=True)
    name = Column("name", "text", ("cbsaname", "cbsa title"), required=False, blanks=True)
    frame, notes = _keyed(source, [COUNTY, metro, name], "the counties' metro areas")
    return frame[~frame["metro"].isin(["", "99999"])], notes
