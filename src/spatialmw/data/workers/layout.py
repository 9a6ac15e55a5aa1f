"""What every layout shares, and how to read a table that already holds the standard columns."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd

from spatialmw.data.table.totals import TOTAL
from spatialmw.data.workers import codes as census
from spatialmw.data.workers.cells import Cells, LacksColumnError, plain_key
from spatialmw.data.workers.codes import MISSING_CODES, naics_sector, state_fips, steps, within
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats, Mask

COLUMNS = (
    *("year", "month", "state", "county", "metro", "puma", "municipality", "region", "weight", "age", "female"),
    *("race", "education", "schooling", "industry", "sector", "occupation", "status", "self_employed"),
    *(
        "hours",
        "weeks",
        "wage",
        "hourly_rate",
        "weekly_pay",
        "earnings",
        "imputed",
        "top_coded",
        "tipped",
        "restaurant",
    ),
)
FLAGS = ("female", "self_employed", "imputed", "top_coded", "tipped", "restaurant")
PAY = ("wage", "hourly_rate", "weekly_pay", "earnings")
MAPPABLE = (*COLUMNS, *(f"log_{name}" for name in PAY))
RANGES = {
    **{"year": (1900, 2100), "month": (1, 12), "weight": (0, np.inf), "age": (0, 120), "education": (1, 5)},
    **{"schooling": (0, 30), "hours": (0, 168), "weeks": (0, 53)},
    **dict.fromkeys(FLAGS, (0, 1)),
    **dict.fromkeys(PAY, (0, np.inf)),
}
WHOLE_NUMBERS = ("year", "month", "education", *FLAGS)
YES_NO = {"true": 1, "false": 0, "yes": 1, "no": 0}
MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = {key: number for number, name in enumerate(MONTH_NAMES.split(), 1) for key in (name, name[:3])}
LABELS = {"month": MONTHS, "female": YES_NO | {"female": 1, "male": 0, "f": 1, "m": 0}}
STATUSES = {name: name for name in ("employed", "unemployed", "inactive")}
TOTAL_ROW = rf"{TOTAL.pattern}|\W*(sum|average|mean)\W*"

Kind = Literal["assumed", "imputed", "dropped", "warning"]


class Layout:
    """A source's rules. A method named after a standard column derives it; `layout[name]` fetches it.

    The methods first run on no rows, to find the headers that they need. So they may branch on which headers
    exist, but not on values.
    """

    title: ClassVar[str] = "a table of workers"
    signature: ClassVar[tuple[str, ...]] = ()  # any one of these headers marks the layout
    year_headers: ClassVar[tuple[str, ...]] = ("year",)
    year_in_name: ClassVar[str | None] = None  # how the publisher's file names show the year
    monthly: bool = False  # whether a year's weights are spread over twelve samples
    mixes_samples: ClassVar[bool] = False  # whether `exclusions` are another survey's rows, and so no loss
    weighted_share: ClassVar[float] = 1.0  # of a sound file's rows
    missing_codes: ClassVar[Mapping[str, tuple[float, ...]]] = MISSING_CODES  # for mapped headers, by `plain_key`
    own_headers: ClassVar[Mapping[str, str]] = {}  # a mapping to one of these asks for the layout's rule for it

    def __init__(self, cells: Cells) -> None:
        self.cells, self.source = cells, cells.source
        self.met_top_code = False
        self.pooled = False  # whether a multi-year file stays one sample, in its last year's dollars
        for header in self.source.columns.values():
            if plain_key(header) in self.missing_codes:
                cells.missing_codes[cells.position(header)] = self.missing_codes[plain_key(header)]
        self.start(cells.frame)

    def start(self, frame: pd.DataFrame) -> None:
        """Move on to a batch."""
        self.cells.frame, self.cells.marked = frame, np.zeros(len(frame), bool)
        self.derived: dict[str, Any] = {}
        self.remarks: dict[tuple[Kind, str], Mask | None] = {}

    def __getitem__(self, name: str) -> Any:
        if name not in self.derived:
            if name == "weight" and self.source.equal_weights:
                self.derived[name] = self.equal_weights()
            elif name != "year" and (header := self.source.columns.get(name)) and not self._is_own(name, header):
                self.derived[name] = self.standard(name)
            elif f"log_{name}" in self.source.columns:
                self.derived[name] = np.exp(self.cells.number(self.source.columns[f"log_{name}"], least=-20, most=25))
            else:
                self.derived[name] = getattr(self, name)() if hasattr(self, name) else self.standard(name)
        return self.derived[name]

    def _is_own(self, name: str, header: str) -> bool:
        return plain_key(header) == self.own_headers.get(name)

    def throughout(self, derive: Callable[[Any], Mapping[str, Floats]]) -> pd.DataFrame:
        """The distinct rows of what `derive` gets from a layout, over the whole file. It costs a pass of its own."""
        twin = type(self)(Cells(self.source, self.cells.raw))
        twin.pooled = self.pooled
        found = [pd.DataFrame(derive(twin))]
        for frame in self.cells.raw.batches(sorted(twin.cells.used | {0})):
            twin.start(without_totals(frame, only_first=True))
            found.append(pd.DataFrame(derive(twin)).drop_duplicates())
        return pd.concat(found, ignore_index=True).drop_duplicates()

    def if_present(self, name: str) -> Any:
        with suppress(LacksColumnError):
            return self[name]
        return None

    def if_readable(self, name: str) -> Any:
        """For a column that would help, but that nobody asked for."""
        with suppress(InputError):
            return self[name]
        return None

    def remark(self, kind: Kind, text: str, rows: Mask | None = None) -> None:
        """A note for the report, with the rows that it counts, if any."""
        self.remarks[kind, text] = rows

    def exclusions(self) -> Iterator[tuple[Mask, str]]:
        """Rows that do not belong in the table, and why."""
        return iter(())

    def imputed_in(self, pay: str) -> Mask:
        """Where this measure of pay rests on an imputation."""
        return self["imputed"] == 1

    def standard(self, name: str) -> Any:
        """A column that is already in the standard units, under its own name or a mapped one."""
        header, cells = self.source.columns.get(name, name), self.cells
        if name in RANGES:
            least, most = RANGES[name]
            values = cells.number(header, least=least, most=most, labels=LABELS.get(name, YES_NO if most == 1 else {}))
            if name in WHOLE_NUMBERS:
                cells.refuse(values % 1 > 0, (header,), "is not a whole number. Correct it")
            return self.positive_pay(values) if name in PAY[:3] else values
        match name:
            case "state":
                return cells.text(header, meaning=_state, expected="a state's two-digit code, postal code or name")
            case "county":
                return cells.code(header, width=5)
            case "puma":
                codes = cells.code(header, width=7)
                if (state := self.if_present("state")) is not None:
                    return state + codes.str[2:]
                cells.refuse(codes.str.startswith("00").to_numpy(bool), (header,), "needs its state. Map `state` too")
                return codes
            case "municipality":
                return cells.text(header, meaning=municipality_code, expected="a code of six or seven digits")
            case "status":
                return cells.text(header, meaning=lambda cell: STATUSES[plain_key(cell)], expected="/".join(STATUSES))
            case "sector":
                return cells.text(header, meaning=naics_sector)
        return cells.text(header)

    def year(self) -> Floats:
        given, cells = self.source.year, self.cells
        headers = (self.source.columns["year"],) if "year" in self.source.columns else self.year_headers
        if cells.has(*headers):
            years = cells.number(*headers)
            cells.refuse(np.isnan(years), headers, "must be a year. Fill it in")
            impossible = (years % 1 > 0) | (years < 1900) | (years > 2100)
            cells.refuse(impossible, headers, "must be a year of four digits, from 1900 to 2100. Write it in full")
            cells.refuse(years != (given or years), headers, f"contradicts `year: {given}`. Remove that setting")
            return years
        if given is None and self.year_in_name and (found := re.search(self.year_in_name, self.source.path.name)):
            digits = int(found[1])
            given = digits if digits > 99 else digits + (1900 if digits >= 79 else 2000)
            self.remark("assumed", f"the year is {given}, going by the file's name.")
        if given is None:
            raise LacksColumnError(headers[0], " For a file of one year, set `year:`.")
        return np.full(len(cells), float(given))

    def equal_weights(self) -> Floats:
        self.remark("assumed", "every row has a weight of one.")
        return np.ones(len(self.cells))

    def positive_pay(self, pay: Floats) -> Floats:
        self.remark("dropped", "pay of zero, taken as unknown. The rows stay.", pay == 0)
        return within(pay, 0)

    def per(self, pay: Floats, time: Literal["hours", "weeks"]) -> Floats:
        worked = within(self[time], 0)
        self.remark("dropped", f"pay without {time} to divide it by. The rows stay.", (pay > 0) & np.isnan(worked))
        return within(pay, 0) / worked

    def raised(self, pay: Floats, at_top: Mask, what: str = "pay") -> Floats:
        """Pay with the sample's factor applied at the top code."""
        factor = self.source.sample.top_code_factor
        self.met_top_code |= bool(at_top.any())
        done = "left as it is" if factor == 1 else f"multiplied by {factor:g}"
        self.remark("assumed" if factor == 1 else "imputed", f"{what} at the top code, {done}.", at_top)
        return np.where(at_top, pay * factor, pay)

    def each_present(self, *headers: str) -> list[Floats]:
        """Those of the columns that exist, which must be one at least."""
        return [self.cells.number(name) for name in [name for name in headers if self.cells.has(name)] or headers[:1]]

    def flagged(self, *headers: str) -> Floats:
        return np.any([flag > 0 for flag in self.each_present(*headers)], axis=0).astype(float)


class CensusCoded(Layout):
    """A US survey with the Census Bureau's industry and occupation codes, as they have been since 2003."""

    def industry_code(self) -> Floats:
        raise NotImplementedError

    def occupation_code(self) -> Floats:
        raise NotImplementedError

    def since(self, first_year: int, codes: Floats) -> Floats:
        return np.where(self["year"] >= first_year, within(codes, 0, 9900), np.nan)

    def restaurant(self) -> Floats:
        if self.cells.has("restaurant"):
            return self.standard("restaurant")
        industry = self.industry_code()
        return np.where(np.isnan(industry), np.nan, industry == census.RESTAURANTS)

    def tipped(self) -> Floats:
        if self.cells.has("tipped"):
            return self.standard("tipped")
        occupation, industry = self.occupation_code(), np.full(len(self.cells), np.nan)
        with suppress(LacksColumnError):
            industry = self.industry_code()
        self.remark("assumed", "tipped workers are those in customarily tipped occupations.")
        depends = np.isin(occupation, census.TIPPED_IN_SOME_INDUSTRIES)
        tipping = np.isin(industry, list(census.TIPPING_INDUSTRIES.values()))
        tipped = np.isin(occupation, census.TIPPED_ANYWHERE) | depends & tipping
        return np.where(np.isnan(occupation) | depends & np.isnan(industry), np.nan, tipped)


class MappedTable(Layout):
    """The user's own table. What it lacks is derived from what it has."""

    def __getitem__(self, name: str) -> Any:
        fresh = name not in self.derived
        if fresh and name in PAY and self.source.sample.top_code_factor != 1 and self._holds(name):
            self.derived[name] = self.raised(super().__getitem__(name), self["top_coded"] == 1)
        return super().__getitem__(name)

    def _holds(self, name: str) -> bool:
        mapped = self.source.columns
        other_pay = name in PAY and any(plain_key(mapped.get(pay, "")) == plain_key(name) for pay in PAY)
        return name in mapped or f"log_{name}" in mapped or (self.cells.has(name) and not other_pay)

    def weight(self) -> Floats:
        return self.standard("weight") if self._holds("weight") else self.equal_weights()

    def education(self) -> Floats:
        if self._holds("education") or not self._holds("schooling"):
            return self.standard("education")
        return education_of(self["schooling"])

    def weekly_pay(self) -> Floats:
        if self._holds("weekly_pay") or not (self._holds("earnings") and self._holds("weeks")):
            return self.standard("weekly_pay")
        return self.per(self["earnings"], "weeks")

    def wage(self) -> Floats:
        derivable = self._holds("hours") and self.if_present("weekly_pay") is not None
        if not self._holds("wage") and not derivable and self.cells.has("wage"):  # its header is mapped to other pay
            raise LacksColumnError("weeks" if self._holds("hours") else "hours")
        if self._holds("wage") or not derivable:
            return self.standard("wage")
        return self.per(self["weekly_pay"], "hours")


def without_totals(frame: pd.DataFrame, only_first: bool = False) -> pd.DataFrame:
    """Less the rows that a cell marks as a spreadsheet's total."""
    total = np.zeros(len(frame), bool)
    for position in frame.columns[: 1 if only_first else None]:
        if not pd.api.types.is_numeric_dtype(column := frame[position]):
            total |= column.astype("str").str.fullmatch(TOTAL_ROW, case=False).to_numpy(bool)
    return frame[~total] if total.any() else frame


def education_of(schooling: Floats) -> Floats:
    return steps(schooling, {0: 1, 12: 2, 13: 3, 16: 4, 17: 5})


@lru_cache(1 << 14)
def municipality_code(cell: str) -> str | None:
    digits = str(int(cell))
    if digits == "0" or digits.startswith("999999"):
        return None
    if len(digits) not in (6, 7) or not digits.isdecimal():
        raise ValueError(cell)
    return digits[:6]


def _state(cell: str) -> str:
    return cell.zfill(2) if cell.isdecimal() and len(cell) <= 2 else state_fips(cell)
