"""Rows that add up other rows, as a spreadsheet puts under a table or a group."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from spatialmw.data.table.columns import Column
from spatialmw.data.table.grids import Row
from spatialmw.data.table.numbers import read_number

_TOTAL = r"((grand|sub)[- ]?)?tota(ls?|le|al|ux)|total (geral|general|général)|(ins)?gesamt(ergebnis)?|summe"
TOTAL = re.compile(rf"\W*(.*\s)?({_TOTAL})(\s*[:,(].*|\s(of|for|all)\b.*)?\W*", re.IGNORECASE)
# These could also name a place or a firm, so they count only in a row that is too incomplete to be data.
PERHAPS_TOTAL = re.compile(r"\W*(totals?|sum|all|overall|average|mean|soma|suma)\b.*", re.IGNORECASE)


def total_rows(rows: Sequence[Row], cells: Mapping[Column, list[Any]]) -> set[int]:
    """The positions of the totals among `rows`, whose columns in use are `cells`. Never all of them."""
    totals: set[int] = set()
    incomplete: set[int] = set()
    for column, values in cells.items():
        distinct = [cell for cell in set(values) if isinstance(cell, str) and not cell[-1:].isdecimal()]
        labels = {cell for cell in distinct if len(cell) < 80 and TOTAL.fullmatch(cell)}
        needed = column.required and not column.blanks and column.empty_is is None
        gaps = {cell for cell in distinct if needed and not cell.strip()}
        if labels or gaps:
            totals.update(i for i, cell in enumerate(values) if cell in labels)
            incomplete.update(i for i, cell in enumerate(values) if cell in gaps)
    for i in incomplete - totals:
        label = next(text for cell in rows[i] if (text := str(cell).strip()))[:80]
        if TOTAL.fullmatch(label) or PERHAPS_TOTAL.fullmatch(label) or (i == len(rows) - 1 and _bare_sum(cells)):
            totals.add(i)
    return totals if len(totals) < len(rows) else set()


def _bare_sum(cells: Mapping[Column, list[Any]]) -> bool:
    """Whether the last row has nothing but the sums of the rows above."""
    filled = {column: values for column, values in cells.items() if str(values[-1]).strip()}

    def adds_up(values: list[Any], mark: str) -> bool:
        *parts, last = (read_number(cell, mark) or 0 for cell in values)
        return len(parts) > 1 and last != 0 and math.isclose(sum(part for part in parts if part == part), last)

    return bool(filled) and all(
        column.numeric and (adds_up(values, ".") or adds_up(values, ",")) for column, values in filled.items()
    )
