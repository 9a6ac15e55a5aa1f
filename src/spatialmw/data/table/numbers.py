"""Numbers as people write them: 1,234.5, 1.234,5, 1 234,5, $10.50.

`1,234` and `1.234` can each be read two ways. The other values in the column settle which, then the
other columns, then the column's valid range, then a comma delimiter. If none does, the reader stops.
"""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from spatialmw.data.table.columns import Column

# What Excel, in several languages, and LibreOffice leave where a formula failed.
_ERRORS = (
    "#n/a #div/0! #value! #ref! #name? #num! #null! #spill! #calc! #error! #field! #getting_data #nv #wert! #bezug! "
    "#zahl! #n/d #valor! #nome? #núm! #¡valor! #¡ref! #¡div/0! #¿nombre? #valeur! #nom? err:502 err:504"
)
ERROR_MARKS = frozenset([*_ERRORS.split(), *("#" * width for width in range(2, 40))])
MISSING = ERROR_MARKS | {"", ".", "-", "–", "—", "na", "n/a", "n.a.", "nan", "null", "none", "(na)", "<na>"}
_SIGN_AND_CURRENCY = re.compile(r"^([-+]?) *[$€£]? *|\s*[$€£]$")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’\u00a0\u202f\u2009](?=\d{3}(?!\d))")
_PATTERNS = {
    mark: re.compile(rf"[-+]?(([1-9]\d{{0,2}}(\{group}\d{{3}})+|\d+)(\{mark}\d*)?|\{mark}\d+)([eE][-+]?\d+)?")
    for mark, group in ((".", ","), (",", "."))
}


class CellError(Exception):
    """A cell that cannot be read. The reader adds the file, the row and the column."""

    def __init__(self, cell: Any, problem: str) -> None:
        self.cell = cell
        self.problem = problem

    def __str__(self) -> str:
        shown = f" '{self.cell}'" if str(self.cell).strip() else ""
        return f"{shown} {self.problem}."


def read_number(cell: Any, mark: str) -> float | None:
    """The value under one decimal mark: NaN for a missing value, None for what is no number."""
    if isinstance(cell, bool):
        return None
    if not isinstance(cell, str):
        try:
            return float(cell)
        except (TypeError, ValueError):
            return None
    text = cell.strip().replace("−", "-")
    if text.casefold() in MISSING:
        return math.nan
    text = _SPACED_THOUSANDS.sub("", _SIGN_AND_CURRENCY.sub(lambda match: match[1] or "", text))
    if not _PATTERNS[mark].fullmatch(text):
        return None
    return float(text.replace("," if mark == "." else ".", "").replace(",", "."))


Readings = dict[Any, tuple[float | None, float | None]]  # cell → (with a decimal point, with a comma)


def parse_numbers(
    cells: Mapping[Column, Sequence[Any]], decimal: str | None, delimiter: str | None
) -> dict[Column, dict[Any, float | CellError]]:
    """For each column, the value of each distinct cell, or the reason why it cannot be read."""
    readings = {column: {cell: _both_ways(cell) for cell in dict.fromkeys(values)} for column, values in cells.items()}
    marks_in_file = set().union(*map(_proven_marks, readings.values()))
    parsed: dict[Column, dict[Any, float | CellError]] = {}
    for column, both in readings.items():
        try:
            parsed[column] = _values(both, decimal or _decimal_mark(column, both, marks_in_file, delimiter))
            _check_percentages(column, parsed[column])
        except CellError as error:
            parsed[column] = {error.cell: error}
    return parsed


def _is_percentage(cell: Any) -> bool:
    return isinstance(cell, str) and cell.rstrip().endswith("%")


def _both_ways(cell: Any) -> tuple[float | None, float | None]:
    if not _is_percentage(cell):
        return read_number(cell, "."), read_number(cell, ",")
    point, comma = (read_number(cell.rstrip()[:-1], mark) for mark in ".,")
    return point and point / 100, comma and comma / 100


def _check_percentages(column: Column, values: dict[Any, float | CellError]) -> None:
    numbers = {cell: value for cell, value in values.items() if isinstance(value, float)}
    if not (percentages := list(filter(_is_percentage, numbers))):
        return
    if not column.takes_percent:
        wanted = column.meaning.name if column.meaning else "the number itself"
        values.update({cell: CellError(cell, f"is a percentage. Give {wanted}") for cell in percentages})
        return
    for cell, value in numbers.items():
        if abs(value) > 1 and not _is_percentage(cell):
            values[cell] = CellError(cell, "has no % sign, though others in its column do. Write them all alike")


def _proven_marks(readings: Readings) -> set[str]:
    return {"." if comma is None else "," for point, comma in readings.values() if (point is None) != (comma is None)}


def _decimal_mark(column: Column, readings: Readings, marks_in_file: set[str], delimiter: str | None) -> str:
    if _proven_marks(readings):
        # The first value that proves a mark decides; any that contradicts it is then refused by its row.
        point, _ = next(pair for pair in readings.values() if (pair[0] is None) != (pair[1] is None))
        return "," if point is None else "."
    doubtful = {
        cell: (point, comma)
        for cell, (point, comma) in readings.items()
        if point is not None and comma is not None and point != comma and not math.isnan(point)
    }
    if not doubtful:
        return "."
    if len(marks_in_file) == 1:
        return next(iter(marks_in_file))
    possible = [
        mark for side, mark in enumerate(".,") if all(_allowed(column, pair[side]) for pair in doubtful.values())
    ]
    if len(possible) == 1:
        return possible[0]
    # Comma-separated files write 1.234 as a decimal and "1,234" as a count of over a thousand.
    usual = "," if column.kind == "count" else "."
    if delimiter == "," and all(usual in cell for cell in doubtful):
        return "."
    cell, (point, comma) = next(iter(doubtful.items()))
    raise CellError(cell, f'could be {point:g} or {comma:g}. Set `decimal: "."` or `decimal: ","` for this file')


def _allowed(column: Column, value: float) -> bool:
    return column.least <= value <= column.most and (column.kind != "integer" or value.is_integer())


def _values(readings: Readings, mark: str) -> dict[Any, float | CellError]:
    values: dict[Any, float | CellError] = {}
    for cell, (point, comma) in readings.items():
        value, other = (point, comma) if mark == "." else (comma, point)
        if value is None and other is not None:
            values[cell] = CellError(
                cell, f"does not use this column's decimal mark '{mark}'. Write all its numbers alike"
            )
        else:
            values[cell] = (
                CellError(cell, "is not a number. Correct it") if value is None or math.isinf(value) else value
            )
    return values
