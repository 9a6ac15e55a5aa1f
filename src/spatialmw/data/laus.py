"""County employment and unemployment from the BLS Local Area Unemployment Statistics."""

import re
from typing import Any

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.data.table.files import format_of, read_bytes
from spatialmw.data.table.grids import open_grids
from spatialmw.data.table.numbers import read_number
from spatialmw.errors import InputError
from spatialmw.files import decode

COUNTY_SERIES = re.compile(r"CN(\d{5})\d{8}")
PLAIN_COLUMNS = (
    Column("county", "code", ("fips", "geoid", "id"), width=5),
    Column("year", "integer"),
    Column("employed", "count", blanks=True, least=0),
    Column("unemployed", "count", blanks=True, least=0),
)


def read_laus(source: TableFile) -> Table:
    """county, year, employed, unemployed; the counts are NaN where BLS prints N.A.

    Reads BLS's annual table as text or as a workbook, or a plain table with those four columns.
    """
    rows = _bls_rows(source)
    if rows:
        records = {number: _record(source, number, cells) for number, cells in rows.items()}
        names = [column.name for column in PLAIN_COLUMNS]
        table = Table(source.path, pd.DataFrame.from_dict(records, orient="index", columns=names))
    else:
        table = read_table(source, PLAIN_COLUMNS)
    table.refuse_duplicates(["county", "year"])
    return table


def _bls_rows(source: TableFile) -> dict[int, list[Any]]:
    """BLS spreads its header over three rows, so county rows are found by their series code instead."""
    content = read_bytes(source.path, source.member)
    if format_of(content) == "text":
        lines = decode(source.path, content, source.encoding)[0].splitlines()
        if rows := _county_rows([re.split(r"\s+", line.strip()) for line in lines]):
            return rows
    for grid in open_grids(source)[0]:
        if any(row and COUNTY_SERIES.fullmatch(str(row[0]).strip()) for row in grid.top()):
            return _county_rows([[cell for cell in row if cell != ""] for row in grid.rows()])
    return {}


def _county_rows(rows: list[list[Any]]) -> dict[int, list[Any]]:
    return {n: row for n, row in enumerate(rows, 1) if row and COUNTY_SERIES.fullmatch(str(row[0]).strip())}


def _record(source: TableFile, number: int, cells: list[Any]) -> tuple[str, int, float, float]:
    values = [value for cell in cells[-5:-1] if (value := read_number(cell, source.decimal or ".")) is not None]
    if len(values) == 4:
        year, force, employed, unemployed = values
        whole = all(value != value or (value >= 0 and value.is_integer()) for value in values)
        if whole and 1976 <= year <= 2100 and not abs(force - employed - unemployed) > 2:
            return str(cells[0]).strip()[2:7], int(year), employed, unemployed
    raise InputError(
        f"{source.path}, row {number}: it should end in the year, the labor force, the employed, the unemployed "
        "and the rate, and the counts should add up. Download the file again, or set `decimal:`."
    )
