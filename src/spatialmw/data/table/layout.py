"""Finding the table inside a grid: its header, its data rows, and the titles and footnotes around them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from spatialmw.config.files import TableFile
from spatialmw.data.table.columns import Column, header_key
from spatialmw.data.table.grids import Grid, Row
from spatialmw.data.table.numbers import ERROR_MARKS
from spatialmw.errors import InputError, did_you_mean, list_some
from spatialmw.notes import Note

FOOTNOTE_OPENING = re.compile(r"(sources?|notes?|footnotes?|prepared)\b *[: ]|[*#†]", re.IGNORECASE)
NUMBER_LIKE = re.compile(r"[-+$\d.,\s]+")


@dataclass(frozen=True)
class Header:
    grid: Grid
    index: int
    cells: Row
    positions: dict[str, list[int]]  # column name → the cells that could be it, its own name first and then its aliases


def find_header(source: TableFile, grids: Sequence[Grid], columns: Sequence[Column]) -> Header:
    """The first row that names every required column, in the one sheet that has such a row."""
    names = [column.name for column in columns]
    for name in source.columns:
        if name not in names:
            raise InputError(f"{source.path}: `columns:` maps '{name}'; it can map {', '.join(names)}.")
    required = [column.name for column in columns if column.required or column.name in source.columns]

    def found(header: Header) -> tuple[int, int]:
        return sum(name in header.positions for name in required), len(header.positions)

    best_by_grid = []
    for grid in grids:
        rows = [Header(grid, i, row, _positions(source, row, columns)) for i, row in enumerate(grid.top())]
        if rows:
            best_by_grid.append(max(rows, key=found))
    complete = [header for header in best_by_grid if found(header)[0] == len(required)]
    if not complete:
        nearest = max(best_by_grid, key=lambda header: (found(header), len(header.cells)), default=None)
        raise _missing_column(source, nearest, required)
    if len(complete) > 1 and complete[0].grid.sheet is not None:
        sheets = list_some(header.grid.sheet for header in complete)
        raise InputError(f"{source.path}: sheets {sheets} all hold such a table. Choose one with `sheet:`.")
    return max(complete, key=found)


def _positions(source: TableFile, row: Row, columns: Sequence[Column]) -> dict[str, list[int]]:
    places: dict[str, list[int]] = {}
    for place, cell in enumerate(row):
        places.setdefault(header_key(cell), []).append(place)
    positions = {}
    for column in columns:
        mapped = source.columns.get(column.name)
        spellings = dict.fromkeys(map(header_key, [mapped] if mapped else [column.name, *column.aliases]))
        if found := [place for spelling in spellings for place in places.get(spelling, ())]:
            positions[column.name] = found
    return positions


def column_cells(source: TableFile, header: Header, rows: Sequence[Row], column: Column) -> Row:
    """The cells under the first of the column's headers that has values of its kind, or else under the first."""

    def under(place: int) -> Row:
        return [row[place] if place < len(row) else "" for row in rows]

    def suits(place: int) -> bool:
        texts = (str(cell).strip() for cell in under(place))
        return any(any(map(str.isdecimal, text)) if column.width else text for text in texts)

    places = header.positions[column.name]
    if len(places) > 1:
        places = list(filter(suits, places)) or places[:1]
        alike = [place for place in places if header_key(header.cells[place]) == header_key(header.cells[places[0]])]
        exact = [place for place in alike if str(header.cells[place]).strip() == source.columns.get(column.name)]
        places = exact or alike
        if any(under(place) != under(places[0]) for place in places[1:]):
            raise InputError(
                f"{source.path}: columns {list_some(place + 1 for place in places)} could each be '{column.name}'. "
                "Rename or delete all but one."
            )
    return under(places[0])


def _missing_column(source: TableFile, nearest: Header | None, required: list[str]) -> InputError:
    if nearest is None or not nearest.positions:
        return InputError(
            f"{source.path}: no row names the columns {', '.join(required)}. Add a header row, with commas, "
            "tabs or semicolons between the names, or map your own names with `columns:`."
        )
    name = next(name for name in required if name not in nearest.positions)
    present = [str(cell).strip() for cell in nearest.cells if str(cell).strip()]
    return InputError(
        f"{source.path} has no column '{source.columns.get(name, name)}' (it has {list_some(present, 10)}). "
        f"Add it, or map it with `columns: {{{name}: YOUR_HEADER}}`.{did_you_mean(name, present)}"
    )


def data_rows(
    source: TableFile, header: Header, required: int, ragged_after: str | None
) -> tuple[list[int], list[Row], list[Note]]:
    """Row numbers, rows, and a note of the rows with text in them that are not data."""
    numbers: list[int] = []
    rows: list[Row] = []
    skipped: list[int] = []
    for index, row in enumerate(header.grid.rows()):
        number = index + header.grid.first_row
        if index == header.index or not any(str(cell).strip() for cell in row):
            continue
        if index < header.index or row == header.cells or _is_comment(row, required):
            skipped.append(number)
        else:
            numbers.append(number)
            rows.append(row)
    while rows and _is_footnote(rows[-1], required):
        rows.pop()
        skipped.append(numbers.pop())
    if not rows:
        raise InputError(f"{source.path} has a header and no data rows. Add the data.")
    ragged = ragged_after is not None and header_key(_filled(header.cells)[-1]) == header_key(ragged_after)
    if header.grid.delimiter and not ragged:
        _refuse_overlong_rows(source, header, numbers, rows)
    what = f"{source.path.name}: title, footnote and repeated header rows ({list_some(sorted(skipped))})."
    return numbers, rows, [Note("dropped", what, len(skipped), "rows")] if skipped else []


def _filled(row: Row) -> list[str]:
    return [text for cell in row if (text := str(cell).strip())]


def _is_comment(row: Row, required: int) -> bool:
    first = str(row[0])
    return first.startswith("```") or (first.startswith("# ") and _is_footnote(row, required))


def _is_footnote(row: Row, required: int) -> bool:
    """Prose, as opposed to a data row that was cut short: that one must be refused, not skipped."""
    cells = _filled(row)
    if cells[0].casefold() in ERROR_MARKS:
        return False
    short = len(cells) < required
    numbers = sum(bool(NUMBER_LIKE.fullmatch(cell)) for cell in cells)
    wordy = not numbers
    if FOOTNOTE_OPENING.match(cells[0]):
        return wordy or ":" in cells[0] or (short and len(cells[0].split()) > numbers)
    return short and wordy and len(cells[0].split()) >= (2 if len(cells) == 1 else 4)


def _refuse_overlong_rows(source: TableFile, header: Header, numbers: list[int], rows: list[Row]) -> None:
    width = len(header.cells)
    while not str(header.cells[width - 1]).strip():
        width -= 1
    for number, row in zip(numbers, rows, strict=True):
        if len(row) > width and _filled(row[width:]):
            raise InputError(
                f"{source.path}, row {number}: {len(row)} cells under a header of {width}. "
                f"Put quotes around any value that contains {header.grid.delimiter!r}, and name every column."
            )
