"""Which counties touch, from either edition of the Census Bureau's county adjacency file."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.counties import RENAMED
from spatialmw.data.table import Column, read_table
from spatialmw.data.table.grids import Grid, Row
from spatialmw.notes import Note

HEADER = ["County Name", "County GEOID", "Neighbor Name", "Neighbor GEOID"]
COLUMNS = (
    Column("county", "code", ("County GEOID", "fipscounty"), width=5),
    Column("neighbor", "code", ("Neighbor GEOID", "fipsneighbor", "neighbour"), blanks=True, width=5),
)


def read_adjacency(source: TableFile) -> tuple[pd.DataFrame, list[Note]]:
    """county and neighbor: each two counties that touch, by land or water, once. Renamed ones have their new codes."""
    table = read_table(source, COLUMNS, edit=_with_header)
    ends = np.sort(table.frame[["county", "neighbor"]].replace(RENAMED).to_numpy(), axis=1)
    pairs = pd.DataFrame(ends, columns=["county", "neighbor"]).query("county != '' and county != neighbor")
    return pairs.drop_duplicates(ignore_index=True), list(table.notes)


def _with_header(grid: Grid) -> Grid:
    """The 2010 edition has no header, and names a county only on the first of its lines."""
    top = grid.top()
    if not top or len(top[0]) != len(HEADER) or not str(top[0][1]).isdecimal() or str(top[0][0]).isdecimal():
        return grid

    def rows() -> Iterator[Row]:
        yield HEADER
        county: Row = []
        for row in grid.rows():
            county = row[:2] if any(row[:2]) else county
            yield [*county, *row[2:]] if any(row) else row

    return replace(grid, rows=rows, first_row=grid.first_row - 1)
