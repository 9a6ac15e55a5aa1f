"""IPUMS CPS extracts: the March supplement, and the earnings questions."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.data.workers.acs import Ipums
from spatialmw.data.workers.cells import Cells, plain_key
from spatialmw.data.workers.codes import (
    first_known,
    named_steps,
    steps,
    within,
)
from spatialmw.data.workers.cps.rotation import HOURLY_TOP_CODE, NAN, OutgoingRotation
from spatialmw.numerics.arrays import Floats, Mask

EARNINGS_QUESTIONS = ("EARNWEEK", "EARNWEEK2", "HOURWAGE", "HOURWAGE2")
LAST_MONTH_OF_EARNWEEK = 202303  # and of HOURWAGE


class IpumsCps(Ipums):
    """The March supplement, with last year's pay. `IpumsOrg` reads extracts that have the earnings questions."""

    title = "IPUMS CPS (ASEC)"
    signature = ("ASECWT", "ASECWTH", "WTFINL", "CPSID", "CPSIDP", *EARNINGS_QUESTIONS)
    mixes_samples = True
    missing_codes = Ipums.missing_codes | {"incwage": (9_999_998, 9_999_999, 99_999_998, 99_999_999)}
    own_headers = {"weight": "asecwt"}  # noqa: RUF012

    @staticmethod
    def suiting(cells: Cells) -> "IpumsCps":
        """The earnings questions are used where they are held, unless every row is from the ASEC."""
        asec = IpumsCps(cells)
        if not cells.has(*EARNINGS_QUESTIONS):
            return asec
        if not cells.has("ASECFLAG") and not (cells.has("ASECWT") and cells.has("INCWAGE")):
            return IpumsOrg(cells)
        probe = IpumsCps(Cells(cells.source, cells.raw))
        for frame in cells.raw.batches([probe.cells.position("ASECFLAG", "ASECWT")]):
            probe.start(frame)
            marks = probe.cells.text("ASECFLAG", "ASECWT")
            if (marks.ne("1") if cells.has("ASECFLAG") else marks.isna()).any():
                return IpumsOrg(cells)
        return asec

    def exclusions(self) -> Iterator[tuple[Mask, str]]:
        if self.cells.has("ASECFLAG"):
            yield self.cells.number("ASECFLAG") != 1, "monthly samples, which are not part of the ASEC."

    def county(self) -> pd.Series:
        return self.cells.code("COUNTY", width=5, none=(0,))

    def metro(self) -> pd.Series:
        if self.cells.has("METAREA") and not self.cells.has("METFIPS"):
            return self.cells.code("METAREA", width=4, none=(9997, 9998, 9999))
        return self.cells.code("METFIPS", width=5, none=(99998, 99999))

    def weight(self) -> Floats:
        weight = self.cells.number("ASECWT")
        if not self.cells.has("HFLAG"):
            if (year := self.if_readable("year")) is not None:
                text = "the 2014 ASEC has two samples that each stand for everyone. Add HFLAG, or it may count double."
                self.remark("warning", text, year == 2014)
            return weight
        flag = self.cells.number("HFLAG", least=0, most=1)
        if np.isnan(flag).all() or not self._has_both_2014_samples:
            return weight
        self.remark("assumed", "weights of the 2014 ASEC's two samples, scaled by 5/8 and 3/8.", flag >= 0)
        return weight * np.select([flag == 0, flag == 1], [5 / 8, 3 / 8], 1)

    @cached_property
    def _has_both_2014_samples(self) -> bool:
        return {0, 1} <= set(self.throughout(lambda twin: {"flag": twin.cells.number("HFLAG")})["flag"])

    def race(self) -> pd.Series:
        race = named_steps(self.cells.number("RACE"), {100: "white", 200: "black", 300: "other", 999: None})
        return race.mask(within(self.cells.number("HISPAN"), 0, 900) > 0, "hispanic")

    def education(self) -> Floats:
        return steps(self.cells.number("EDUC"), {2: 1, 72: 2, 80: 3, 110: 4, 120: 5, 999: NAN})

    def schooling(self) -> Floats:
        primary = {2: 0, 10: 2.5, 11: 1, 12: 2, 13: 3, 14: 4, 20: 5.5, 21: 5, 22: 6, 30: 7.5, 31: 7, 32: 8}
        later = {40: 9, 50: 10, 60: 11, 72: 12, 80: 13, 90: 14, 100: 15, 110: 16, 120: 17, 122: 18, 125: 20}
        return steps(self.cells.number("EDUC"), {**primary, **later, 999: NAN})

    def status(self) -> pd.Series:
        return named_steps(self.cells.number("EMPSTAT"), {1: "employed", 20: "unemployed", 30: "inactive", 37: None})

    def self_employed(self) -> Floats:
        return steps(self.cells.number("CLASSWKR"), {10: 1, 20: 0, 29: 1, 30: NAN})

    def hours(self) -> Floats:
        return within(self.cells.number("UHRSWORKLY"), 0, 997)

    def earnings(self) -> Floats:
        self.remark("assumed", "pay, hours and weeks are those of the year before the survey.")
        pay = self.cells.number("INCWAGE", least=0)
        missing = np.isin(pay, (9_999_998, 99_999_998))  # older extracts are a digit narrower
        self.remark("dropped", "INCWAGE with the code for missing. The rows stay.", missing)
        return np.where(missing | np.isin(pay, (9_999_999, 99_999_999)), NAN, pay)

    def imputed(self) -> Floats:
        return self.flagged("QINCWAGE", "QOINCWAGE", "QINCLONG")


class IpumsOrg(OutgoingRotation, IpumsCps):
    title = "IPUMS CPS (earnings questions)"
    weighted_share = 0.2  # a quarter of adults are in an outgoing rotation
    own_headers = {"weight": "earnwt"}  # noqa: RUF012

    def standard(self, name: str) -> Any:
        values = super().standard(name)
        return _without_old_code(values) if plain_key(self.source.columns.get(name, "")) == "hourwage" else values

    def exclusions(self) -> Iterator[tuple[Mask, str]]:
        if self.cells.has("ASECFLAG"):
            yield self.cells.number("ASECFLAG") == 1, "ASEC records, which repeat the March sample."

    def weight(self) -> Floats:
        return self.cells.number("EARNWT") / 12

    def hours(self) -> Floats:
        # UHRSWORKORG is asked of hourly workers only.
        hours = self.each_present("UHRSWORKORG", "UHRSWORK1", "UHRSWORKT")
        return first_known(*(within(column, 0, 997) for column in hours))

    def wage(self) -> Floats:
        wage = super().wage()
        if not self.cells.has("UHRSWORK1", "UHRSWORKT") and "hours" not in self.source.columns:
            text = "salaried workers have no wage, since only the hourly paid have UHRSWORKORG. Add UHRSWORK1."
            self.remark("warning", text, np.isnan(wage) & (self["weekly_pay"] > 0))
        return wage

    def _refuse_if_ended(self, header: str, pay: Floats) -> None:
        year, month = self.if_readable("year"), self.if_readable("month")
        if year is None or self.cells.has(f"{header}2"):
            return
        late = year * 100 + (1 if month is None else np.nan_to_num(month)) > LAST_MONTH_OF_EARNWEEK
        # A few rows may all be outside the universe by chance.
        if not (pay[late] > 0).any() and (late.sum() > 200 or np.isnan(self.cells.number(header)[late]).all()):
            problem = "ends in March 2023. Add HOURWAGE2 and EARNWEEK2 to the extract, and UHRSWORK1 for the salaried"
            self.cells.refuse(late, (header,), problem)

    def reported_rate(self) -> Floats:
        rate = first_known(*(within(column, 0, 999) for column in self.each_present("HOURWAGE", "HOURWAGE2")))
        self._refuse_if_ended("HOURWAGE", rate)
        if self.cells.has("PAIDHOUR"):
            return np.where(self.cells.number("PAIDHOUR") == 2, rate, NAN)
        return _without_old_code(rate)

    def reported_weekly(self) -> Floats:
        columns = self.each_present("EARNWEEK", "EARNWEEK2")
        weekly = first_known(*(np.where((pay == 9999.99) | (pay > 999_999), NAN, pay) for pay in columns))
        self._refuse_if_ended("EARNWEEK", weekly)
        return weekly

    def flags(self) -> tuple[Mask, Mask, Mask]:
        rate, weekly = self.cells.number("QHOURWAG", "QHOURWAGE"), self.cells.number("QEARNWEE", "QEARNWEEK")
        flags = [name for name in ("QUHRSWORKORG", "QUHRSWORK1") if self.cells.has(name)]
        hours = self.flagged(*flags) == 1 if flags else np.zeros(len(self.cells), bool)
        return rate > 0, weekly > 0, hours


def _without_old_code(rate: Floats) -> Floats:
    """Older extracts write "not in universe" as 99.99, and then it is most of the values."""
    at_top = rate == HOURLY_TOP_CODE
    return np.where(at_top & (2 * at_top.sum() > (rate > 0).sum()), NAN, rate)
