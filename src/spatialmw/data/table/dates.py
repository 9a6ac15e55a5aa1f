"""Dates as people write them. 01/02/2024 is read only when another date in the column shows the order."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime
from typing import Any

from spatialmw.data.table.columns import FIRST_YEAR
from spatialmw.data.table.numbers import MISSING, CellError

_CLOCK = re.compile(r"[T ]\d{1,2}:\d\d.*$")
_UNAMBIGUOUS = ("%Y %m %d", "%Y%m%d", "%d%b%Y", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y")
_ORDERS = ("%m %d %Y", "%d %m %Y")


def parse_dates(cells: Sequence[Any]) -> dict[Any, date]:
    """The date in each distinct cell."""
    by_order = [{cell: _read(cell, order) for cell in dict.fromkeys(cells)} for order in _ORDERS]
    best, other = sorted(by_order, key=lambda dates: sum(day is None for day in dates.values()))
    fix = "Write dates as YYYY-MM-DD"
    for cell, day in best.items():
        if str(cell).strip().casefold() in MISSING:
            raise CellError(cell, "is missing. Fill in a date, as YYYY-MM-DD")
        if day is None or day.year < FIRST_YEAR:
            raise CellError(cell, f"is not a date with a four-digit year, in the others' order. {fix}")
    if None not in other.values():
        for cell, day in best.items():
            if day != other[cell]:
                raise CellError(cell, f"could be {day} or {other[cell]}. {fix}")
    return {cell: day for cell, day in best.items() if day is not None}


def _read(cell: Any, order: str) -> date | None:
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    text = re.sub(r"[-/.,\s]+", " ", _CLOCK.sub("", str(cell).strip())).strip()
    for pattern in (*_UNAMBIGUOUS, order):
        if pattern != "%Y%m%d" or len(text) == 8:
            with suppress(ValueError):
                return datetime.strptime(text, pattern).date()
    return None
