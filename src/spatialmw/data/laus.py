"""County employment and unemployment from the BLS Local Area Unemployment Statistics."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.counties import is_connecticut, other_connecticut, stand_ins
from spatialmw.data.table import Column, Table, read_table
from spatialmw.data.table.columns import header_key
from spatialmw.data.table.files import format_of, read_bytes
from spatialmw.data.table.grids import Grid, Row, open_grids
from spatialmw.data.table.numbers import read_number
from spatialmw.errors import InputError, list_some
from spatialmw.files import decode
from spatialmw.notes import Note

COUNTY_SERIES = re.compile(r"(?:LAU)?CN(\d{5})\d{8}")
MONTH = re.compile(r"\b(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)-\d\d\b")
PLAIN_COLUMNS = (
    Column("county", "code", ("fips", "geoid", "id"), width=5),
    Column("year", "integer"),
    Column("employed", "count", blanks=True, least=0),
    Column("unemployed", "count", blanks=True, least=0),
)
COUNTS = ["employed", "unemployed"]
USUAL_RATES = (0.005, 0.4)
HEADERS = ("year", "(civilian)?laborforce", "employ(ed|ment)", "unemploy(ed|ment)(level)?")
Record = tuple[str, list[Any]]  # the county, and its cells under `HEADERS`


def read_laus(source: TableFile) -> Table:
    """county, year, employed, unemployed; the counts are NaN where BLS prints N.A.

    Reads BLS's annual table as text or as a workbook, or a plain table with those four columns.
    """
    if records := _bls_records(source):
        rows = {number: _checked(source, number, *record) for number, record in records.items()}
        names = [column.name for column in PLAIN_COLUMNS]
        table = Table(source.path, pd.DataFrame.from_dict(rows, orient="index", columns=names))
    else:
        table = read_table(source, PLAIN_COLUMNS)
    table.refuse_duplicates(["county", "year"])
    rate = (table.frame["unemployed"] / table.frame[COUNTS].sum(axis=1)).median()
    if rate < USUAL_RATES[0] or rate > USUAL_RATES[1]:
        fix = "If `unemployed` is a rate, give the number of people" if rate < 0.1 else "Check which column is which"
        doubt = Note("warning", f"{source.path.name}: the typical unemployment rate comes to {rate:.2%}. {fix}.")
        return replace(table, notes=(*table.notes, doubt))
    return table


def county_counts(rows: pd.DataFrame, counties: Iterable[str], source: Path) -> tuple[pd.DataFrame, list[Note]]:
    """One year's employed and unemployed by county: its own, or those that stand in. Others are left out."""
    listed = rows[rows["employed"] > 0].dropna().set_index("county")[COUNTS]
    available, found, pooled, notes = set(listed.index), {}, [], []
    for county in counties:
        if county not in available and (codes := other_connecticut(county, available)):
            pooled.append(county)
        elif (codes := stand_ins(county, available)) and codes != [county]:
            text = f"{source.name}: county {county} is read from {' and '.join(codes)}."
            notes.append(Note("assumed", text, 1, "counties"))
        found[county] = codes
    if pooled:
        state = listed[listed.index.map(is_connecticut)].sum()
        text = (
            f"{source.name} and the flows divide Connecticut differently, by planning regions and by counties, so "
            f"{list_some(pooled, 9)} take the state's pooled {state['unemployed'] / state['employed']:.3f} "
            "unemployed per employed."
        )
        notes.append(Note("imputed", text, len(pooled), "counties"))
    codes_of = pd.Series(found, dtype=object).explode().dropna()
    return listed.loc[codes_of].groupby(codes_of.index.to_numpy()).sum(), notes


def _bls_records(source: TableFile) -> dict[int, Record]:
    """BLS spreads its header over up to three rows, so county rows are found by their series code."""
    grids = open_grids(source)[0]
    content = read_bytes(source.path, source.member)
    if format_of(content) == "text":
        lines = decode(source.path, content, source.encoding)[0].splitlines()
        grids.append(Grid(lambda: (line.split() for line in lines), delimiter=" "))
    for grid in grids:
        top = grid.top()
        first = next((i for i, row in enumerate(top) if _county(row)), None)
        if first is None:
            continue
        if MONTH.search(" ".join(map(str, top[first]))) or "period" in _headers(top[:first]):
            raise InputError(
                f"{source.path} is BLS's monthly table. Use the annual averages by county, laucntyYY.xlsx or .txt."
            )
        places = _places(top[:first]) if grid.delimiter != " " else None
        return {
            number: (county, _cells(row, places))
            for number, row in enumerate(grid.rows(), grid.first_row)
            if (county := _county(row))
        }
    return {}


def _county(row: Row) -> str | None:
    return next((found[1] for cell in row if (found := COUNTY_SERIES.fullmatch(str(cell).strip()))), None)


def _headers(rows: list[Row]) -> list[str]:
    """Each column's header, joined down the rows. A row with one cell is a title."""
    rows = [row for row in rows if sum(bool(str(cell).strip()) for cell in row) > 1]
    width = max(map(len, rows), default=0)
    return ["".join(header_key(row[place]) for row in rows if place < len(row)) for place in range(width)]


def _places(rows: list[Row]) -> list[int | None] | None:
    """Where `HEADERS` are, if all but the labor force are named."""
    headers = _headers(rows)
    places = [next((i for i, header in enumerate(headers) if re.fullmatch(name, header)), None) for name in HEADERS]
    return None if None in (places[0], *places[2:]) else places


def _cells(row: Row, places: list[int | None] | None) -> list[Any]:
    if places is None:
        return [cell for cell in row if cell != ""][-5:-1]
    return ["" if place is None else row[place] if place < len(row) else None for place in places]


def _checked(source: TableFile, number: int, county: str, cells: list[Any]) -> tuple[str, int, float, float]:
    values = [value for cell in cells if (value := read_number(cell, source.decimal or ".")) is not None]
    if len(values) == 4:
        year, force, employed, unemployed = values
        whole = all(value != value or (value >= 0 and value.is_integer()) for value in values)
        if whole and 1976 <= year <= 2100 and not abs(force - employed - unemployed) > 2:
            return county, int(year), employed, unemployed
    raise InputError(
        f"{source.path}, row {number}: it should end in the year, the labor force, the employed, the unemployed "
        "and the rate, or have them under those headers, and the counts should be whole and add up. Correct the "
        'row, or set `decimal: ","` if points mark thousands.'
    )
