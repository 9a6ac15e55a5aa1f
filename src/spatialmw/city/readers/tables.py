"""The three tables of a city scenario."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.config.lodes import GROUPS
from spatialmw.data.counties import restore_zeros
from spatialmw.data.table import Column, Meaning, read_table
from spatialmw.data.table.plausible import HOURLY_WAGE, LAND_AREA, warning_at
from spatialmw.errors import each_of
from spatialmw.notes import Note

COLUMNS = {
    "flows": (
        Column("residence", "code"),
        Column("workplace", "code"),
        Column("group", "text"),
        Column("workers", "count", least=0),
    ),
    "locations": (
        Column("id", "code"),
        Column("lat", aliases=("latitude",), least=-90, most=90),
        Column("lon", aliases=("longitude",), least=-180, most=180),
        Column("name", "text", required=False, blanks=True),
        Column("land_area", required=False, positive=True, meaning=LAND_AREA),
    ),
    "labor": (
        Column("id", "code"),
        Column("group", "text"),
        Column("wage", blanks=True, least=0, meaning=HOURLY_WAGE),
        Column("unemployed", "count", blanks=True, least=0),
        Column("benefit", blanks=True, least=0, meaning=Meaning("dollars an hour")),
    ),
}


def read_city_tables(files: dict[str, TableFile]) -> tuple[dict[str, pd.DataFrame], list[Note]]:
    """flows, locations and labor. Each frame knows its file and its row numbers, for later messages."""
    frames, notes = {}, []
    tables = each_of(partial(read_table, files[name], columns) for name, columns in COLUMNS.items())
    for name, table in zip(COLUMNS, tables, strict=True):
        frames[name] = table.frame
        frames[name].attrs["source"] = str(table.path)
        notes += [Note("read", f"{table.path.name}, as the {name} table.", len(table.frame), "rows"), *table.notes]
    locations = frames["locations"]
    spellings = {*frames["flows"]["residence"].unique(), *frames["flows"]["workplace"].unique(), *frames["labor"]["id"]}
    ids = restore_zeros(locations, sorted(spellings))
    if restored := int((ids != locations["id"]).sum()):
        notes.append(
            Note("assumed", f"{files['locations'].path.name}: ids got their leading zero back.", restored, "ids")
        )
    locations["id"] = ids
    return frames, [*notes, *_labor_doubts(files["labor"].path.name, frames["labor"], frames["flows"])]


def _labor_doubts(name: str, labor: pd.DataFrame, flows: pd.DataFrame) -> Iterator[Note]:
    """What looks wrong only beside another column."""
    wage, benefit, jobless = labor["wage"], labor["benefit"], labor["unemployed"]
    if (shares := (benefit > 0) & (benefit <= 1) & (benefit < 0.15 * wage)).sum() > (benefit > 0).sum() / 2:
        problem = f"benefit {benefit[shares].iloc[0]:g} looks like a share of the wage, but is read as dollars an hour"
        yield warning_at(name, labor.index[shares], f"{problem}. Multiply it by the wage")
    pay = wage[wage > 0].groupby(labor["group"].str.lower()).median().reindex(GROUPS).dropna()
    if not pay.is_monotonic_increasing:
        yield Note("warning", f"{name}: wages do not rise from low to mid to high. Check the groups' labels.")
    rate = jobless.sum() / max(jobless.sum() + flows["workers"].sum(), 1e-9)
    if rate > 0.4:
        fix = "If it is the labor force or all who do not work, give only those who seek a job"
    elif rate < 0.01 and jobless.max() >= 1:  # the reader warns of a count that is always below 1
        fix = "If it is a rate or in thousands, give the number of people"
    else:
        return
    yield Note("warning", f"{name}: unemployed makes an unemployment rate of {rate:.2%}. {fix}.")
