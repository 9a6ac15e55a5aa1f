"""A user's own panel of jobs and pay."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.minimum_wage import halvings
from spatialmw.data.qcew import stack_periods
from spatialmw.data.table import Column, Meaning, Table, read_table
from spatialmw.data.table.plausible import looks_logged, warning_at
from spatialmw.errors import InputError
from spatialmw.notes import Note
from spatialmw.states import state_fips

HOURLY = Meaning("an hourly minimum wage", 1, 50, "Give dollars, not logs", "Give dollars an hour")
NATION = r"0|00000|us|usa|u\.s\.|us000|united states"
MINIMUMS = ["minimum_wage", "federal_minimum_wage"]
COLUMNS = (
    Column("place", "code", ("county", "county_fips", "fips", "area_fips", "id", "state_fips", "state")),
    Column("state", "code", required=False),
    Column("year", "integer"),
    Column("quarter", "integer", ("qtr",), required=False, least=1, most=4),
    Column("jobs", "count", ("employment",), blanks=True, least=0),
    Column("pay", "count", ("earnings",), required=False, blanks=True, least=0),
    *(Column(name, required=False, blanks=True, least=0, meaning=HOURLY) for name in MINIMUMS),
)


def read_own_panel(sources: Sequence[TableFile], controls: Sequence[str]) -> tuple[pd.DataFrame, list[Note]]:
    """place, state, year, jobs, the controls and, where given, quarter, pay and minimum_wage."""
    tables = [read_table(source, [*COLUMNS, *(Column(name, blanks=True) for name in controls)]) for source in sources]
    for table in tables[1:]:
        for name in sorted(set(table.frame) ^ set(tables[0].frame)):
            raise InputError(f"Only one of {tables[0].path} and {table.path} has '{name}'. Give both the same columns.")
    files = [(table, _rows(table)) for table in tables]
    files = [(replace(table, notes=(*table.notes, *_doubts(table.path.name, rows))), rows) for table, rows in files]
    return stack_periods(files, "the whole nation")


def _doubts(name: str, rows: pd.DataFrame) -> Iterator[Note]:
    # The federal minimum passed $3.50 in 1990.
    columns = {"jobs": (rows, 17), "pay": (rows, 12), "minimum_wage": (rows[rows["year"] > 1990], 3.5)}
    for column, (own, most) in columns.items():
        if column in own and looks_logged(own[column], most):
            yield Note("warning", f"{name}: {column} looks like a logarithm. Give the level, whose log is taken here.")
    if "minimum_wage" in rows:
        ordered = rows.sort_values(list(rows.columns.intersection(["year", "quarter"])))
        yield from halvings(name, ordered["minimum_wage"], ordered["place"])
    nowhere = rows["place"].str.fullmatch(r"\d\d99[6-9]") & (rows["place"].str[:2] == rows["state"])
    if nowhere.any():
        problem = f"{rows['place'][nowhere].iloc[0]} is the BLS's code for jobs in no one county. Delete such rows"
        yield warning_at(name, rows.index[nowhere], problem)


def _rows(table: Table) -> pd.DataFrame:
    frame = table.frame
    nation = frame["place"].str.lower().str.fullmatch(NATION)
    if "state" in frame:  # then any id is allowed, so 0 may be a place
        nation &= (frame["place"] != "0") | frame["state"].str.lower().str.fullmatch(f"00|{NATION}")
    frame = frame if nation.all() else frame[~nation]
    county = frame["place"].str.fullmatch(r"\d{4,5}")
    place = frame["place"].mask(county, frame["place"].str.zfill(5))
    written = frame["state"] if "state" in frame else place.mask(county, place.str[:2])
    state = written.map({name: state_fips(name) for name in written.unique()})
    if "state" not in frame and state.isna().any():
        row = state.isna().idxmax()
        raise table.error(row, f"place '{place[row]}' is no state and no county's FIPS code. Add a column `state`.")
    state = state.fillna(written)
    whole = (place == written) | (county & place.str.endswith("000"))
    if whole.any() and (mixed := whole & state.isin(state[~whole])).any():
        raise table.error(mixed.idxmax(), "a whole state is listed among its own counties. Keep one or the other.")
    rows = frame.assign(place=place.mask(whole, state), state=state)
    if (moved := state != state.groupby(rows["place"]).transform("first")).any():
        raise table.error(moved.idxmax(), f"place '{place[moved].iloc[0]}' is in two states. Give each its own id.")
    if "minimum_wage" in frame:
        rows["minimum_wage"] = frame.filter(MINIMUMS).max(axis=1)
        if (lacking := ~(rows["minimum_wage"] > 0)).any():
            fix = "Give the rate in force, or add a column federal_minimum_wage."
            raise table.error(lacking.idxmax(), f"minimum_wage is blank or zero. {fix}")
    return rows.drop(columns="federal_minimum_wage", errors="ignore")
