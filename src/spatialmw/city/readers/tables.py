"""The three tables of a city scenario."""

from functools import partial

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.counties import restore_zeros
from spatialmw.data.table import Column, read_table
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
        Column("land_area", required=False, positive=True),
    ),
    "labor": (
        Column("id", "code"),
        Column("group", "text"),
        Column("wage", blanks=True, least=0),
        Column("unemployed", "count", blanks=True, least=0),
        Column("benefit", blanks=True, least=0),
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
    return frames, notes
