"""A sample of wages with each worker's size class, given outright or found from his PUMA."""

import numpy as np
import pandas as pd

from spatialmw.careers.settings import SIZES, Pumas, WageSample
from spatialmw.data.counties import OTHER_CODE, RELATED
from spatialmw.data.puma import apportion, read_puma_crosswalk
from spatialmw.data.table import Column, Table, read_table
from spatialmw.data.workers.codes import FIPS, plain_key
from spatialmw.errors import InputError
from spatialmw.notes import Note

LIMITS = (250_000, 1_500_000)  # of a medium metro area's population
COLUMNS = (
    Column("log_wage", blanks=True, least=-10, most=20),
    Column("schooling", blanks=True, least=0, most=30),
    Column("age", required=False, blanks=True, least=10, most=110),
    Column("experience", required=False, blanks=True, least=-10, most=90),
    Column("person", "code", required=False),
)
BY_SIZE = (Column("size", "code", blanks=True), Column("city", "code", required=False))
BY_PUMA = (Column("state", "code"), Column("puma", "code", width=5))
METROS = (
    Column("county", "code", ("FIPS",), width=5),
    Column("metro", "text", ("Metropolitan Area, 2003",), blanks=True),
    Column("population", "count", ("County Population 2000",), least=0),
)


def read_wage_sample(settings: WageSample) -> tuple[pd.DataFrame, list[str], list[Note]]:
    """The complete rows, and the classes in order, the reference first."""
    table = read_table(settings.file, COLUMNS + (BY_PUMA if settings.pumas else BY_SIZE))
    notes = [*table.notes, Note("read", f"{table.path.name}: wages.", len(table.frame), "rows")]
    names = {cell.lower(): size for cell, size in (settings.sizes or dict(zip(SIZES, SIZES, strict=True))).items()}
    if settings.pumas:
        frame, more = _with_puma_sizes(table, settings.pumas)
        notes += more
    else:
        cells = table.frame["size"].str.lower()
        if (unknown := ~cells.isin([*names, ""])).any():
            problem = f"size '{cells[unknown].iloc[0]}' is not one of {', '.join(names)}. Correct it, or set `sizes`."
            raise table.error(unknown.idxmax(), problem)
        frame = table.frame.assign(size=cells.map(names))
    complete = frame.dropna()
    if len(complete) < len(frame):
        notes.append(Note("dropped", f"{table.path.name}: rows with a blank.", len(frame) - len(complete), "rows"))
    return complete, list(dict.fromkeys(names.values())), notes


def _with_puma_sizes(table: Table, files: Pumas) -> tuple[pd.DataFrame, list[Note]]:
    states = table.frame["state"].map(lambda cell: FIPS.get(plain_key(cell)))
    if states.isna().any():
        row = states.isna().idxmax()
        raise table.error(row, f"state '{table.frame['state'][row]}' is unknown. Give its name or its code.")
    crosswalk, notes = read_puma_crosswalk(files.crosswalk)
    metros = read_table(files.metros, METROS)
    metros.refuse_duplicates(["county"])
    sizes = _county_sizes(metros.frame)
    older = OTHER_CODE | RELATED
    size = crosswalk["area"].map(sizes).fillna(crosswalk["area"].map(older).map(sizes))
    shares = crosswalk.assign(area=size.fillna("")).groupby(["puma", "area"], as_index=False)["share"].sum()
    largest = shares.sort_values("share", kind="stable").drop_duplicates("puma", keep="last")
    workers = table.frame.assign(puma=states + table.frame["puma"], weight=1.0)
    workers, more = apportion(workers, largest)  # `weight` is then the part of the PUMA that is in its class
    unlisted = workers["area"] == ""
    if unlisted.mean() > 0.05:
        raise InputError(
            f"{metros.path} lacks the counties of {unlisted.mean():.0%} of the workers. List every county."
        )
    counted = [
        Note("imputed", "A PUMA that spans classes takes its largest.", int((workers["weight"] < 0.999).sum()), "rows"),
        Note("dropped", f"Workers in counties that {metros.path.name} lacks.", int(unlisted.sum()), "rows"),
    ]
    workers = workers[~unlisted].drop(columns=["state", "weight"]).rename(columns={"puma": "city", "area": "size"})
    return workers, [*notes, *metros.notes, *more, *(note for note in counted if note.count)]


def _county_sizes(counties: pd.DataFrame) -> pd.Series:
    metro = counties["metro"]
    population = counties.groupby("metro")["population"].transform("sum").where(metro != "", 0)
    # Only areas with a core of 2.5 million are split into divisions, and each division is listed by its own name.
    large = (population > LIMITS[1]) | metro.str.endswith("Metropolitan Division")
    return pd.Series(np.select([large, population >= LIMITS[0]], SIZES[:0:-1], SIZES[0]), counties["county"])
