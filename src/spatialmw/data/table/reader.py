"""Reading a user's table into typed, checked columns that remember their row numbers."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.storage import check_parquet_version
from spatialmw.data.table.columns import FIRST_YEAR, LAST_YEAR, Column, header_key
from spatialmw.data.table.dates import parse_dates
from spatialmw.data.table.grids import Grid, Labelled, open_grids
from spatialmw.data.table.layout import column_cells, data_rows, find_header
from spatialmw.data.table.numbers import ERROR_MARKS, MISSING, CellError, parse_numbers
from spatialmw.data.table.plausible import doubts
from spatialmw.data.table.totals import total_rows
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note

MOST_PROBLEMS_PER_COLUMN = 10
_NEVER_A_NAME = ERROR_MARKS | {"n/a", "n.a.", "(na)", "<na>"}
_INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff]")
_SPREADSHEET_CODE = re.compile(r"""="(\d+)"|'(\d+)|(\d+)[.,]0+""")
CENSUS_PREFIX = re.compile(r"^\d{3}\w{4}US(?=\d)")  # as in 0500000US44007
# A header's unit of area → its name, and its size in km².
AREA_UNITS = {r"sq(uare)?mi|mi(le)?s?[2²]|miles": ("square miles", 2.589988110336), "acre": ("acres", 0.0040468564224)}
_ROUNDED_CODE = re.compile(r"\d[.,]\d+[eE]\+\d+")


@dataclass(frozen=True)
class Table:
    """`frame` is indexed by each row's number in the file, as a spreadsheet would show it."""

    path: Path
    frame: pd.DataFrame
    notes: tuple[Note, ...] = ()

    def error(self, row: int, problem: str) -> InputError:
        return InputError(f"{self.path}, row {row}: {problem}")

    def refuse_duplicates(self, keys: list[str]) -> None:
        repeated = self.frame[self.frame.duplicated(keys)]
        if len(repeated):
            values = repeated[keys].iloc[0]
            first = self.frame.index[(self.frame[keys] == values).all(axis=1)][0]
            described = ", ".join(f"{key} {value}" for key, value in values.items())
            raise self.error(repeated.index[0], f"{described} repeats row {first}. Keep one row for each.")


def read_table(
    source: TableFile | str | PathLike[str],
    columns: Sequence[Column],
    ragged_after: str | None = None,
    edit: Callable[[Grid], Grid] | None = None,
) -> Table:
    """Read `columns` from CSV, TSV, Parquet, Excel or Stata, plain or in a gzip or zip; ignore the rest.

    `ragged_after` names a last column that is not read and is known to spill into further cells.
    `edit` rewrites the cells first, for a source with habits of its own.
    """
    file = source if isinstance(source, TableFile) else TableFile(path=Path(source))
    grids, notes = open_grids(file)
    check_parquet_version(file.path)
    header = find_header(file, list(map(edit, grids)) if edit else grids, columns)
    numbers, rows, skipped = data_rows(file, header, sum(column.required for column in columns), ragged_after)
    name = file.path.name
    cells = {column: column_cells(file, header, rows, column) for column in columns if column.name in header.positions}
    if totals := total_rows(rows, cells):
        where = list_some(numbers[i] for i in sorted(totals))
        skipped.append(Note("dropped", f"{name}: total rows ({where}).", len(totals), "rows"))
        numbers = [number for i, number in enumerate(numbers) if i not in totals]
        cells = {column: [cell for i, cell in enumerate(own) if i not in totals] for column, own in cells.items()}
    numeric = parse_numbers(
        {column: values for column, values in cells.items() if column.numeric}, file.decimal, header.grid.delimiter
    )
    typed = {}
    problems: list[tuple[int, str, CellError]] = []
    for column, values in cells.items():
        meaning = cell_meanings(column, values, numeric.get(column))
        typed[column.name] = [meaning.get(cell) for cell in values]
        if any(isinstance(value, CellError) for value in meaning.values()):
            found = ((row, value) for row, value in zip(numbers, typed[column.name], strict=True))
            errors = ((row, column.name, value) for row, value in found if isinstance(value, CellError))
            problems += islice(errors, MOST_PROBLEMS_PER_COLUMN)
        elif marks := {cell for cell in meaning if isinstance(cell, str) and cell.strip().casefold() in ERROR_MARKS}:
            what = f"{name}: spreadsheet errors in {column.name} ({list_some(sorted(marks))}) were read as missing."
            notes.append(Note("warning", what, sum(cell in marks for cell in values), "cells"))
    if problems:
        problems.sort(key=lambda problem: problem[0])
        raise InputError(*(f"{file.path}, row {row}: {label}{error}" for row, label, error in problems))
    frame = pd.DataFrame(typed, index=numbers)
    for pattern, (unit, km2) in AREA_UNITS.items():
        if re.search(pattern, header_key(file.columns.get("land_area", ""))):
            frame["land_area"] *= km2
            notes.append(Note("assumed", f"{name}: {file.columns['land_area']} is in {unit}, and was turned into km²."))
    return Table(file.path, frame, (*notes, *skipped, *doubts(name, frame, columns)))


def cell_meanings(column: Column, cells: list[Any], numbers: dict[Any, float | CellError] | None) -> dict[Any, Any]:
    """Each distinct cell's value, or the error that it is."""
    meanings: dict[Any, Any] = {}
    try:
        if column.kind == "date":
            return parse_dates(cells)
    except CellError as error:
        return {error.cell: error}
    absent = _absent_words(column, cells) if numbers is None else MISSING
    for cell, number in (dict.fromkeys(cells) if numbers is None else numbers).items():
        try:
            if isinstance(number, CellError):
                raise number
            meanings[cell] = _text(column, cell, absent) if number is None else _checked_number(column, cell, number)
        except CellError as error:
            meanings[cell] = error
    return meanings


def _absent_words(column: Column, cells: list[Any]) -> frozenset[str]:
    """NA may be Namibia and Nan is a province, so such words mean a missing cell only among numeric codes."""
    if column.kind == "code":
        others = {str(cell).strip().casefold() for cell in set(cells)} - MISSING
        if column.width or (others and all(text[0].isdecimal() for text in others)):
            return MISSING
    return _NEVER_A_NAME


def _checked_number(column: Column, cell: Any, value: float) -> float:
    if math.isnan(value):
        if column.empty_is is not None and not str(cell).strip():
            return column.empty_is
        if column.blanks:
            return value
        raise CellError(cell, "is missing. Fill in a number")
    if column.positive and value <= 0:
        raise CellError(cell, "must be above zero. Correct it")
    if value < 0 <= column.least:
        raise CellError(cell, "is negative. Correct it to zero or more")
    calendar = column.kind == "integer" and column.name.endswith("year") and column.meaning is None
    if calendar and not FIRST_YEAR <= value <= LAST_YEAR:
        raise CellError(cell, "is not a four-digit year. Write it in full, like 2019")
    if not column.least <= value <= column.most:
        raise CellError(cell, _out_of_range(column, value))
    if column.kind == "integer" and not value.is_integer():
        raise CellError(cell, "is not a whole number. Correct it")
    return int(value) if column.kind == "integer" else value


def _out_of_range(column: Column, value: float) -> str:
    outside = f"is outside {column.least:g} to {column.most:g}"
    if math.isinf(column.most - column.least):
        outside = f"is below {column.least:g}" if value < column.least else f"is above {column.most:g}"
    if column.meaning:
        fix = column.meaning.if_low if value < column.least else column.meaning.if_high
        return f"{outside}, so it cannot be {column.meaning.name}. {fix}"
    if column.most == 1 < value <= 100:
        return f"{outside}. If it is a percentage, write {value:g}% or {value / 100:g}"
    if column.name == "lat" and abs(value) <= 180:
        return f"{outside}, so lat and lon look swapped. Exchange the two"
    if column.name == "lon" and 180 < value <= 360:
        return f"{outside}. Subtract 360"
    return f"{outside}. {'Give decimal degrees' if column.name in ('lat', 'lon') else 'Correct it'}"


def _text(column: Column, cell: Any, absent: frozenset[str]) -> str:
    if isinstance(cell, Labelled) and column.kind == "text":
        return cell.label
    text = str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip()
    if text.casefold() in absent:
        text = ""
    if not text and not column.blanks:
        raise CellError(cell, "is missing. Fill it in")
    if column.kind != "code":
        return text
    if _ROUNDED_CODE.fullmatch(text):
        raise CellError(cell, "was rounded by a spreadsheet. Export the codes again as text")
    if wrapped := _SPREADSHEET_CODE.fullmatch(text):
        text = next(digits for digits in wrapped.groups() if digits)
    if column.width and text:
        text = CENSUS_PREFIX.sub("", text)
        if not text.isdecimal() or len(text) > column.width:
            raise CellError(cell, f"is not a code of {column.width} digits. Correct it")
        return text.zfill(column.width)
    return text
