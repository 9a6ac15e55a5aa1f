"""The Commodity Flow Survey: shipments between areas or states, and the counties in each area."""

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.data.table.grids import open_grids
from spatialmw.errors import InputError, list_some

MODES = ("truck", "rail", "water", "air")
AREA_FLOWS = (
    Column("origin", "code", ("orig_cfs_code",)),
    Column("destination", "code", ("dest_cfs_code",)),
    *(Column(mode, least=0) for mode in MODES),
)
EXPORTER_PREFIX = "trade"


def read_area_flows(source: TableFile) -> Table:
    """origin, destination, the value shipped by each of `MODES`, and their sum `value`. Zero may mean suppressed."""
    table = read_table(source, AREA_FLOWS)
    frame = table.frame.assign(value=table.frame[list(MODES)].sum(axis=1))
    frame = frame.assign(origin=_area_codes(frame["origin"]), destination=_area_codes(frame["destination"]))
    table = Table(table.path, frame, table.notes)
    table.refuse_duplicates(["origin", "destination"])
    return table


def read_county_areas(source: TableFile, year: int = 2007) -> Table:
    """county and area, from the Census Bureau's lookup for the survey of `year`, or from `fips` and `cfs_area`."""
    columns = (
        Column("county", "code", ("fips", "ANSI CNTY")),
        Column("area", "code", ("cfs_area", f"CFS{year % 100:02}_AREA")),
        Column("state", "code", ("ANSI ST",), required=False),
    )
    table = read_table(source, columns)
    county, area = table.frame["county"], table.frame["area"]
    if "state" in table.frame and county.str.len().max() <= 3:
        state = table.frame["state"].str.zfill(2)
        county, area = state + county.str.zfill(3), state + area
    table = Table(table.path, pd.DataFrame({"county": county.str.zfill(5), "area": _area_codes(area)}), table.notes)
    table.refuse_duplicates(["county"])
    return table


def read_state_flows(source: TableFile, year: int) -> Table:
    """origin, destination and value in `year`, summed over sectors, with each state's sales to itself.

    The file has a row for each year, importer and sector, and a column such as `tradeNewYork` for each exporter.
    States are named without spaces.
    """
    cells = (str(cell).strip() for grid in open_grids(source)[0] for row in grid.top() for cell in row)
    exporters = list(dict.fromkeys(cell for cell in cells if cell.startswith(EXPORTER_PREFIX) and cell.isalpha()))
    exporters = [name for name in exporters if name != f"{EXPORTER_PREFIX}Total"]
    if not exporters:
        raise InputError(f"{source.path} has no exporters. Give each a column named like {EXPORTER_PREFIX}NewYork.")
    values = [Column(name, least=0) for name in exporters]
    table = read_table(source, [Column("year", "integer"), Column("importer", "text"), *values])
    rows = table.frame[table.frame["year"] == year]
    if rows.empty:
        raise InputError(f"{source.path} has no flows in {year}. Choose from {list_some(table.frame.year.unique())}.")
    wide = rows[exporters].groupby(rows["importer"].str.replace(" ", "").rename("destination")).sum()
    long = wide.rename(columns=lambda name: name.removeprefix(EXPORTER_PREFIX)).reset_index()
    return Table(table.path, long.melt("destination", var_name="origin"), table.notes)


def _area_codes(codes: pd.Series) -> pd.Series:
    """Two digits of state and three or five of area, so an even length has lost its leading zero."""
    return codes.where(codes.str.len() % 2 == 1, "0" + codes)
