"""Square tables: ids down the first column and along the header, and a number for every pair."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.storage import check_parquet_version
from spatialmw.data.table.columns import Column, Meaning
from spatialmw.data.table.grids import Grid, Row, open_grids
from spatialmw.data.table.layout import Header, data_rows
from spatialmw.data.table.numbers import CellError, parse_numbers
from spatialmw.data.table.plausible import warning_at
from spatialmw.data.table.reader import cell_meanings
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats
from spatialmw.places import id_key

_ID = Column("id", "code", blanks=True)
_FACTOR = Meaning(
    "a factor, where 1 is no cost",
    high=20,
    if_low="If it is a rate or a logarithm, give 1 plus the rate, or the exponential",
    if_high="If it is a percentage or a distance, turn it into a factor: 1.2 for 20%",
    tolerated=0.5,
)


def read_square(source: TableFile, ids: Sequence[str], value: Column) -> tuple[Floats, list[Note]]:
    """The cells in the order of `ids`, whatever the file's order. `value` names them and gives their range.

    Values that start at 1 are taken to be factors, unless they have another meaning.
    """
    value = replace(value, meaning=_FACTOR) if value.least == 1 and not value.meaning else value
    grids, notes = open_grids(source)
    check_parquet_version(source.path)
    # Leading zeros count only where they alone tell two ids apart.
    loose = len({id_key(code) for code in ids}) == len(ids)
    known = {id_key(code) if loose else code: code for code in ids}

    def name(cell: Any) -> str | None:
        text = str(cell_meanings(_ID, [cell], None)[cell])
        # Stata and R put a character before a column name that starts with a digit.
        spellings = (text, text[1:]) if text[:1] in "_X" else (text,)
        return next(filter(None, (known.get(id_key(code) if loose else code) for code in spellings)), None)

    headers = [
        Header(grid, index, row, _places([None, *map(name, row[1:])]))
        for grid in grids
        for index, row in enumerate(_first_rows(grid, len(ids)))
    ]
    header = max(headers, key=lambda header: len(header.positions), default=None)
    if header is None or not header.positions:
        raise InputError(f"{source.path}: no row names the locations. Put their ids in the header and first column.")
    sheets = {other.grid.sheet for other in headers if len(other.positions) == len(ids)}
    if len(sheets) > 1:
        raise InputError(f"{source.path}: sheets {list_some(sorted(map(str, sheets)))} all fit. Choose with `sheet:`.")
    columns = _one_each(source, "column", header.positions, ids, range(1, len(header.cells) + 1))
    numbers, rows, skipped = data_rows(source, header, len(ids) + 1, None)
    chosen = _one_each(source, "row", _places([name(row[0]) for row in rows]), ids, numbers)
    cells = [rows[i][j] if j < len(rows[i]) else "" for i in chosen for j in columns]
    try:
        matrix = _numbers(cells, value, source.decimal, header.grid.delimiter)
    except CellError as error:
        i, j = divmod(cells.index(error.cell), len(ids))
        place = f"row {numbers[chosen[i]]}, column {ids[j]}"
        raise InputError(f"{source.path}, {place}: {value.name}{error}") from None
    notes += [Note("read", f"{source.path.name}, as a square table.", len(ids), "rows"), *skipped]
    if extra := len(rows) - len(ids):
        notes.append(Note("dropped", f"{source.path.name}: rows whose id is not among the locations.", extra, "rows"))
    matrix = matrix.reshape(len(ids), len(ids))
    if (meaning := value.meaning) and (high := matrix > meaning.high).mean() >= meaning.tolerated and high.any():
        where = pd.Index(np.array(numbers)[chosen][high.any(axis=1)])
        problem = f"{value.name} {matrix[high][0]:,.10g} is too high for {meaning.name}. {meaning.if_high}"
        notes.append(warning_at(source.path.name, where, problem))
    return matrix, notes


def _first_rows(grid: Grid, size: int) -> list[Row]:
    """Candidates for the header: any titles, and the first two rows that are wide enough."""
    rows = grid.top()
    wide = [index for index, row in enumerate(rows) if sum(cell != "" for cell in row) >= size]
    return rows[: wide[1] + 1] if len(wide) > 1 else rows


def _places(names: Sequence[str | None]) -> dict[str, list[int]]:
    places: dict[str, list[int]] = {}
    for place, name in enumerate(names):
        if name is not None:
            places.setdefault(name, []).append(place)
    return places


def _one_each(
    source: TableFile, side: str, places: dict[str, list[int]], ids: Sequence[str], numbers: Sequence[int]
) -> list[int]:
    if missing := [code for code in ids if code not in places]:
        raise InputError(
            f"{source.path} has no {side} for {list_some(missing)}. Give every location a row and a column, "
            "with the row's id in the first column."
        )
    for code, found in places.items():
        if len(found) > 1:
            raise InputError(f"{source.path}: {side}s {list_some(numbers[i] for i in found)} are {code}. Keep one.")
    return [places[code][0] for code in ids]


def _numbers(cells: list[Any], value: Column, decimal: str | None, delimiter: str | None) -> Floats:
    if decimal != "," and delimiter in (",", None):
        # Millions of plain, valid numbers need none of the cell-by-cell reading.
        with suppress(ValueError, TypeError):
            plain = np.array(cells, dtype=float)
            valid = np.isfinite(plain) & (plain >= value.least) & (plain <= value.most)
            if valid.all() and not (value.positive and plain.min() <= 0):
                return plain
    meaning = cell_meanings(value, cells, parse_numbers({value: cells}, decimal, delimiter)[value])
    for number in meaning.values():
        if isinstance(number, CellError):
            raise number
    return np.array([meaning[cell] for cell in cells], dtype=float)
