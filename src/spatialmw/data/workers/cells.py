"""A batch of raw cells as numbers and codes. Each distinct cell is read once, and a bad one is refused by its row."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import cache

import numpy as np
import pandas as pd

from spatialmw.config.workers import WorkerSource
from spatialmw.data.table.columns import header_key
from spatialmw.data.table.numbers import ERROR_MARKS, MISSING, read_number
from spatialmw.data.workers.raw import RawFile
from spatialmw.errors import InputError, did_you_mean
from spatialmw.numerics.arrays import Floats, Mask

_WHOLE = re.compile(r"""="(\d+)"|'(\d+)|(\d+)[.,]0+""")


@cache
def plain_key(header: str) -> str:
    """A header or label without case, accents, spaces or punctuation."""
    return header_key(unicodedata.normalize("NFKD", header))


class LacksColumnError(InputError):
    """The file cannot give a column. `header` is what it lacks."""

    def __init__(self, header: str, hint: str = "") -> None:
        super().__init__(header)
        self.header, self.hint = header, hint


class Cells:
    """The current batch. Where a method takes several names they are spellings of one column, best first.

    Every column asked for is entered in `used`, so a pass over no rows at all shows which must be read.
    """

    def __init__(self, source: WorkerSource, raw: RawFile) -> None:
        self.source, self.raw = source, raw
        self.used: set[int] = set()
        self.frame = pd.DataFrame(columns=range(len(raw.headers)), dtype=float)
        self.unknown: str | None = None  # a pattern for the source's own ways to write "unknown"
        self.missing_codes: dict[int, tuple[float, ...]] = {}  # by position
        self.marked: Mask = np.zeros(0, bool)  # rows with a spreadsheet's error mark in a column read
        self._mark: str | None = source.decimal
        self._positions: dict[str, list[int]] = {}
        for position, header in enumerate(raw.headers):
            self._positions.setdefault(plain_key(header), []).append(position)

    def __len__(self) -> int:
        return len(self.frame)

    def has(self, *names: str) -> bool:
        return any(plain_key(name) in self._positions for name in names)

    def position(self, *names: str) -> int:
        for name in names:
            places = self._positions.get(plain_key(name), [])
            if len(places) > 1:
                raise InputError(f"{self.source.path} has {len(places)} columns named '{name}'. Keep one.")
            if places:
                self.used.add(places[0])
                return places[0]
        raise LacksColumnError(names[0], did_you_mean(names[0], self.raw.headers))

    def refuse(self, bad: Mask, names: tuple[str, ...], problem: str) -> None:
        if bad.any():
            position, first = self.position(*names), int(np.argmax(bad))
            cell = self.frame[position].iloc[first]
            shown = "" if pd.isna(cell) or not str(cell).strip() else f" '{str(cell).strip()[:40]}'"
            row = self.frame.index[first]
            raise InputError(f"{self.source.path}, row {row}: {self.raw.headers[position]}{shown} {problem}.")

    def number(
        self, *names: str, least: float = -math.inf, most: float = math.inf, labels: Mapping[str, float] | None = None
    ) -> Floats:
        """NaN where blank. `labels` gives the number of each value label, by its `plain_key`."""
        position = self.position(*names)
        column = self.frame[position]
        if pd.api.types.is_numeric_dtype(column):
            values = column.to_numpy(float, na_value=np.nan)
            if column.dtype == np.float32:  # Stata's 7.15 must not fall below a minimum wage of 7.15
                distinct, codes = np.unique(column.to_numpy(), return_inverse=True)
                values = distinct.astype(str).astype(float)[codes]
        else:
            codes, cells = self._distinct(column)
            if position in self.raw.implied_decimals:
                stray = ~cells.str.fullmatch(r"-?[0-9]*|\.").to_numpy(bool)[codes]
                self.refuse(stray, names, "is no number in fixed width. Download the extract again")
            values = self._numbers(cells, codes, names, labels or {})[codes]
            values = values / 10 ** self.raw.implied_decimals.get(position, 0)
        if position in self.missing_codes:
            values = np.where(np.isin(values, self.missing_codes[position]), np.nan, values)
        self.refuse(np.isinf(values), names, "is not a number. Correct it")
        limits = f"{least:g} or more" if most == math.inf else f"from {least:g} to {most:g}"
        self.refuse((values < least) | (values > most), names, f"must be {limits}. Correct it, or leave it blank")
        return values

    def text(self, *names: str, meaning: Callable[[str], str | None] = str, expected: str = "") -> pd.Series:
        """The `meaning` of each cell; NaN where blank or None. A ValueError or KeyError refuses the cell."""
        position = self.position(*names)
        codes, cells = self._distinct(self.frame[position])
        if position in self.missing_codes:
            cells = cells.mask(pd.to_numeric(cells, errors="coerce").isin(self.missing_codes[position]), "")
        meanings: list[str | None] = []
        for index, cell in enumerate(cells.tolist()):
            if not cell.isdecimal():
                whole = _WHOLE.fullmatch(cell)
                cell = next(filter(None, whole.groups())) if whole else unicodedata.normalize("NFC", cell)
            try:
                meanings.append(None if cell.casefold() in MISSING else meaning(cell))
            except (ValueError, KeyError):
                self.refuse(codes == index, names, f"is not {expected}. Correct it")
        return pd.Series(pd.array(meanings, dtype="str").take(codes))

    def code(self, *names: str, width: int, none: tuple[int, ...] = ()) -> pd.Series:
        """Digits with their leading zeros restored. The codes in `none` stand for no place or kind."""

        def padded(cell: str) -> str | None:
            if int(cell) in none:
                return None
            if not 0 <= int(cell) < 10**width:
                raise ValueError(cell)
            return str(int(cell)).zfill(width)

        return self.text(*names, meaning=padded, expected=f"a code of {width} digits")

    def _distinct(self, column: pd.Series) -> tuple[np.ndarray, pd.Series]:
        codes, distinct = pd.factorize(column, use_na_sentinel=False)
        cells = pd.Series(distinct).astype("str").fillna("").str.strip(" \t\u00a0\u200b\ufeff")
        if cells.str.startswith('"').any():  # a space before the quote hid it from the parser
            cells = cells.str.replace(r'^"(.*)"$', r"\1", regex=True)
        if (marks := cells.str.lower().isin(ERROR_MARKS)).any():
            cells, self.marked = cells.mask(marks, ""), self.marked | marks.to_numpy(bool)[codes]
        return codes, cells.mask(cells.str.fullmatch(self.unknown), "") if self.unknown else cells

    def _numbers(
        self, cells: pd.Series, codes: np.ndarray, names: tuple[str, ...], labels: Mapping[str, float]
    ) -> Floats:
        self._mark = self._mark or self._decimal_mark(cells, codes, names)
        mark = self._mark or "."
        plain = cells.str.fullmatch(rf"-?[0-9]+(\{mark}[0-9]*)?").to_numpy(bool)
        values = np.full(len(cells), np.nan)
        values[plain] = cells[plain].str.replace(",", ".").astype("float64[pyarrow]").to_numpy(float)
        for index, cell in cells[~plain].items():
            value = labels.get(plain_key(cell), read_number(cell, mark)) if labels else read_number(cell, mark)
            if value is None:
                problem = f"is not a number with the decimal mark '{mark}'. Correct it, or set `decimal:`"
                self.refuse(codes == index, names, problem if re.search(r"\d", cell) else "is no number. Correct it")
            values[index] = value
        return values

    def _decimal_mark(self, cells: pd.Series, codes: np.ndarray, names: tuple[str, ...]) -> str | None:
        """The mark that the first telling cell proves. It then holds for the whole file."""
        doubtful = None
        for index, cell in cells[cells.str.contains(r"[.,]")].items():
            point, comma = read_number(cell, "."), read_number(cell, ",")
            if (point is None) != (comma is None):
                return "," if point is None else "."
            if doubtful is None and point is not None and not math.isnan(point):
                doubtful = index
        if doubtful is not None and self.raw.delimiter not in (",", None):
            self.refuse(codes == doubtful, names, 'can be read two ways. Set `decimal: "."` or `decimal: ","`')
        return None
