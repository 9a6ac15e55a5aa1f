"""A user's own panel of jobs and pay."""

from collections.abc import Sequence

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.qcew import stack_periods
from spatialmw.data.table import Column, Meaning, Table, read_table
from spatialmw.errors import InputError
from spatialmw.notes import Note
from spatialmw.states import state_fips

HOURLY = Meaning("an hourly minimum wage", 1, 50, "Give dollars, not logs", "Give dollars an hour")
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
    return stack_periods([(table, _rows(table)) for table in tables], "")


def _rows(table: Table) -> pd.DataFrame:
    frame = table.frame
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
