"""The tables of a commuting scenario, and the county figures that the national study sets beside the model."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.counties import restore_zeros
from spatialmw.data.table import Column, Table, read_table
from spatialmw.data.table.plausible import LAND_AREA, PAY, looks_logged
from spatialmw.errors import InputError
from spatialmw.notes import Note

FLOWS = (Column("residence", "code"), Column("workplace", "code"), Column("workers", "count", least=0))
LOCATIONS = (
    Column("id", "code"),
    Column("wage", positive=True, meaning=PAY),
    Column("name", "text", required=False, blanks=True),
    Column("lat", aliases=("latitude",), required=False, least=-90, most=90),
    Column("lon", aliases=("longitude",), required=False, least=-180, most=180),
    Column("land_area", required=False, positive=True, meaning=LAND_AREA),
    Column("deficit", required=False),
)
COUNTY = Column("county", "code", ("fips", "GEOID", "id"), width=5)


def read_commuting_tables(flows: TableFile, locations: TableFile) -> tuple[pd.DataFrame, pd.DataFrame, list[Note]]:
    """Each frame knows its file and its row numbers, for later messages."""
    tables, notes = {"flows": read_table(flows, FLOWS), "locations": read_table(locations, LOCATIONS)}, []
    for name, table in tables.items():
        table.frame.attrs["source"] = str(table.path)
        notes += [Note("read", f"{table.path.name}, as the {name} table.", len(table.frame), "rows"), *table.notes]
    pairs, places = tables["flows"].frame, tables["locations"].frame
    ids = restore_zeros(places, sorted({*pairs["residence"].unique(), *pairs["workplace"].unique()}))
    if restored := int((ids != places["id"]).sum()):
        notes.append(Note("assumed", f"{locations.path.name}: ids got their leading zero back.", restored, "ids"))
    places["id"] = ids
    return pairs, places, [*notes, *_wage_doubts(locations.path.name, places, pairs)]


def _wage_doubts(name: str, places: pd.DataFrame, pairs: pd.DataFrame) -> Iterator[Note]:
    wage, jobs = places["wage"], places["id"].map(pairs.groupby("workplace")["workers"].sum())
    if looks_logged(wage) and wage.max() < 1.5 * wage.min():
        yield Note("warning", f"{name}: wage looks like a logarithm. Give pay per worker itself.")
    logs = np.log(pd.DataFrame({"wage": wage, "jobs": jobs})[jobs > 0])
    # Pay rises by about a twentieth as much as jobs, and payroll one for one.
    if len(logs) > 4 and logs["jobs"].std() > 0.3 and logs["wage"].cov(logs["jobs"]) > 0.8 * logs["jobs"].var():
        yield Note("warning", f"{name}: wage rises in step with jobs, like a total payroll. Give pay per worker.")


def read_house_values(source: TableFile) -> Table:
    """county, house_value and population. A value of zero or none is unknown."""
    value = Column("house_value", "count", ("median_val_owner_occupied_2010",), blanks=True, least=0)
    table = read_table(source, (COUNTY, value, Column("population", "count", ("pop2010",), least=0)))
    table.refuse_duplicates(["county"])
    return table


def read_manufacturing(source: TableFile) -> Table:
    """county, and either manufacturing_jobs or the value of manufacturing_shipments."""
    jobs = Column("manufacturing_jobs", "count", required=False, blanks=True, least=0)
    shipped = Column("manufacturing_shipments", "count", ("manufacturer_shipments_2007",), False, True, least=0)
    table = read_table(source, (COUNTY, jobs, shipped))
    if len(table.frame.columns) == 1:
        raise InputError(f"{source.path} has no column '{jobs.name}' or '{shipped.name}'. Add one.")
    table.refuse_duplicates(["county"])
    return table
