"""County-to-county commuting in the American Community Survey: the Census Bureau's Table 1, or an export of it."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.data.table.columns import header_key
from spatialmw.data.table.grids import HEADER_SEARCH_ROWS, Grid, Row
from spatialmw.notes import Note

WORKERS = Column("workers", "count", ("flow", "Workers in Commuting Flow", "Number"), least=0)
COLUMNS = (
    Column("home_state", "code", ("h_state_fips", "Home State FIPS Code", "State FIPS Code"), width=3),
    Column("home_county", "code", ("h_county_fips", "Home County FIPS Code", "County FIPS Code"), width=3),
    Column(
        "work_state",
        "code",
        ("w_state_fips", "Work State FIPS Code", "State/U.S. Island Area/Foreign Country Code"),
        blanks=True,
        width=3,
    ),
    Column("work_county", "code", ("w_county_fips", "Work County FIPS Code"), blanks=True, width=3),
    WORKERS,
)
REPEATED_HEADERS = ("statefipscode", "countyfipscode")


def read_acs_flows(source: TableFile) -> Table:
    """residence, workplace and workers within the 50 states and DC. The notes count everyone else."""
    table = read_table(source, COLUMNS, edit=_plain)
    rows = table.frame
    at_home = _is_state(rows["home_state"])
    inside = at_home & _is_state(rows["work_state"]) & (rows["work_county"] > "000")
    notes = [Note("read", f"{table.path.name}, as commuting flows.", float(rows["workers"].sum()), "workers")]
    for who, lost in (("live", ~at_home), ("live inside but work", at_home & ~inside)):
        if lost.any():
            text = f"{table.path.name}: people who {who} outside the 50 states and DC."
            notes.append(Note("dropped", text, float(rows["workers"][lost].sum()), "workers"))
    rows = rows[inside]
    flows = pd.DataFrame(
        {
            "residence": rows["home_state"].str[1:] + rows["home_county"],
            "workplace": rows["work_state"].str[1:] + rows["work_county"],
            "workers": rows["workers"],
        }
    )
    table = Table(table.path, flows, (*notes, *table.notes))
    table.refuse_duplicates(["residence", "workplace"])
    return table


def _is_state(codes: pd.Series) -> pd.Series:
    """Island areas have codes from 60 to 79, and other countries from 100."""
    return codes.between("001", "099") & ~codes.between("060", "079")


def _plain(grid: Grid) -> Grid:
    """R writes NA for an empty cell, and the workbook heads the home's and the workplace's codes alike."""

    def rows() -> Iterator[Row]:
        for index, row in enumerate(grid.rows()):
            if index < HEADER_SEARCH_ROWS:
                keys = [header_key(cell) for cell in row]
                again = [key in REPEATED_HEADERS and key in keys[:place] for place, key in enumerate(keys)]
                row = [f"Work {cell}" if second else cell for cell, second in zip(row, again, strict=True)]
            yield ["" if cell == "NA" else cell for cell in row] if "NA" in row else row

    return replace(grid, rows=rows)
