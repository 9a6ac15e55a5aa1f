"""The Current Population Survey as NBER, IPUMS and the Economic Policy Institute publish it."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial, reduce
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.data.workers.acs import Ipums
from spatialmw.data.workers.cells import Cells, plain_key
from spatialmw.data.workers.codes import (
    FIPS_OF_CENSUS_CODE,
    SECTORS,
    census_industry,
    first_known,
    named_steps,
    state_fips,
    steps,
    within,
)
from spatialmw.data.workers.layout import MONTHS, YES_NO, CensusCoded, education_of
from spatialmw.numerics.arrays import Floats, Mask

NAN = np.nan
WEEKLY_TOP_CODES = {1900: 999, 1989: 1923, 1998: 2884, 2003: 2884.6}
HOURLY_TOP_CODE = 99.99
EARNINGS_QUESTIONS = ("EARNWEEK", "EARNWEEK2", "HOURWAGE", "HOURWAGE2")
LAST_MONTH_OF_EARNWEEK = 202303  # and of HOURWAGE
# MORG's headers for Census codes of the kind in use since 2003, the latest first.
INDUSTRIES = ("ind22", "ind17", "ind02")
OCCUPATIONS = ("occ18", "occ2018", "occ2012", "occ2011", "occ00")
# Years of schooling by the Census Bureau's attainment code, in use from 1992.
GRADE92_YEARS = dict(enumerate((0, 2.5, 5.5, 7.5, 9, 10, 11, 11, 12, 13, 14, 14, 16, 18, 18, 20), 31))


class OutgoingRotation(CensusCoded):
    """The wage is the rate of those paid by the hour, and weekly pay over usual hours for the rest."""

    monthly = True

    def reported_rate(self) -> Floats:
        raise NotImplementedError

    def reported_weekly(self) -> Floats:
        raise NotImplementedError

    def flags(self) -> tuple[Mask, Mask, Mask]:
        """Where the hourly rate, weekly pay and hours were imputed."""
        raise NotImplementedError

    def _weekly_at_top(self) -> Mask:
        top, pay = steps(self["year"], WEEKLY_TOP_CODES), self.reported_weekly()
        # From April 2023 pay above a moving threshold is replaced by its mean, which needs no factor.
        return (pay >= top) & ((self["year"] < 2023) | (pay <= 2885))

    def _employees(self, pay: Floats) -> Floats:
        if (own_account := self.if_present("self_employed")) is None:
            return pay
        text = "pay of the self-employed and unpaid. The rows stay."
        self.remark("dropped", text, (own_account == 1) & (pay > 0) | self.remarks.get(("dropped", text), False))
        return np.where(own_account == 1, NAN, pay)

    def hourly_rate(self) -> Floats:
        rate = self._employees(self.reported_rate())
        return self.raised(rate, rate >= HOURLY_TOP_CODE, "hourly rate")

    def weekly_pay(self) -> Floats:
        pay = self._employees(self.positive_pay(self.reported_weekly()))
        if self.source.sample.top_code_factor == 1 and self.if_present("year") is None:
            return pay
        return self.raised(pay, self._weekly_at_top() & (pay > 0), "weekly pay")

    def wage(self) -> Floats:
        rate = self.if_present("hourly_rate")
        if rate is None:
            self.remark("assumed", "it has no hourly rates, so every wage is weekly pay over usual hours.")
            return self.per(self["weekly_pay"], "hours")
        return first_known(rate, self.per(np.where(rate > 0, NAN, self["weekly_pay"]), "hours"))

    def _hourly(self) -> Mask:
        rate = self.if_present("hourly_rate")
        return np.zeros(len(self.cells), bool) if rate is None else rate > 0

    def top_coded(self) -> Floats:
        if self.if_present("hourly_rate") is None:
            return self._weekly_at_top().astype(float)
        return np.where(self._hourly(), self.reported_rate() >= HOURLY_TOP_CODE, self._weekly_at_top()).astype(float)

    def imputed(self) -> Floats:
        """The flag of whichever pay the wage comes from, or of hours."""
        rate, weekly, hours = self.flags()
        year, paid = self["year"], self["weekly_pay"] > 0
        text = "pay in 1989 to 1995, when most or all imputed pay carries no flag."
        self.remark("warning", text, (year >= 1989) & (year <= 1995) & paid)
        return (np.where(self._hourly(), rate, weekly) | hours).astype(float)

    def imputed_in(self, pay: str) -> Mask:
        imputed = super().imputed_in(pay)
        if pay == "wage" or "imputed" in self.source.columns:
            return imputed
        return self.flags()[pay == "weekly_pay"]


class Morg(OutgoingRotation):
    title = "NBER MORG"
    signature = ("earnwke", "earnhre", "uhourse", "lfsr94", "lfsr89")
    year_in_name = r"(?i)morg[-_]?(\d{4}|\d\d)(?!\d)"
    own_headers = {"weight": "earnwt", "state": "state", "hourly_rate": "earnhre"}  # noqa: RUF012
    _cents: bool | None = None

    def month(self) -> Floats:
        return self.cells.number("intmonth", least=1, most=12, labels=MONTHS)

    def state(self) -> pd.Series:
        cells = self.cells
        if not cells.has("stfips") and cells.has("state"):
            return cells.text("state", meaning=_census_state, expected="a 1960 Census state code")
        states = cells.text("stfips", meaning=state_fips, expected="a state")
        # Early years of a stacked file have only the Census code.
        return states.fillna(cells.text("state", meaning=FIPS_OF_CENSUS_CODE.get)) if cells.has("state") else states

    def metro(self) -> pd.Series:
        return self.cells.code("cbsafips", "msafips", width=5, none=(0,))

    def weight(self) -> Floats:
        if self.cells.has("earnwt") or not self.cells.has("weight"):
            return self.cells.number("earnwt") / 12
        self.remark("assumed", "it has no earnwt, so `weight` is used.")
        return self.cells.number("weight") / 3

    def female(self) -> Floats:
        return self.cells.number("sex", least=1, most=2, labels={"male": 1, "female": 2}) - 1

    def race(self) -> pd.Series:
        origin = self.cells.number("ethnic")
        race = named_steps(self.cells.number("race"), {1: "white", 2: "black", 3: "other"})
        return race.mask((origin >= 1) & ((origin <= 7) | (self["year"] >= 2003)), "hispanic")

    def schooling(self) -> Floats:
        cells, years = self.cells, []
        if cells.has("grade92") or not cells.has("gradeat"):
            years.append(steps(cells.number("grade92", least=31, most=46), GRADE92_YEARS))
        if cells.has("gradeat"):
            years.append(np.maximum(cells.number("gradeat", most=18) - (cells.number("gradecp") == 2), 0))
        return first_known(*years)

    def education(self) -> Floats:
        return education_of(self["schooling"])

    def industry(self) -> pd.Series:
        return self._stacked(dict.fromkeys((*INDUSTRIES[::-1], "ind80", "ind70"), str))

    def occupation(self) -> pd.Series:
        return self._stacked(dict.fromkeys((*OCCUPATIONS, "occ80", "occ70"), str))

    def industry_code(self) -> Floats:
        return within(self._stacked(dict.fromkeys(INDUSTRIES[::-1], census_industry)).astype(float).to_numpy(), 0)

    def occupation_code(self) -> Floats:
        codes = self._stacked(dict.fromkeys(OCCUPATIONS, lambda cell: cell if cell.isdecimal() else None))
        return within(codes.astype(float).to_numpy(), 0)

    def sector(self) -> pd.Series:
        return named_steps(self.industry_code(), SECTORS)

    def _stacked(self, recodes: Mapping[str, Callable[[str], str | None]]) -> pd.Series:
        """An item whose name and codes change over the years, from whichever of its columns has a value."""
        held = [name for name in recodes if self.cells.has(name)] or list(recodes)[:1]
        return reduce(pd.Series.fillna, (self.cells.text(name, meaning=recodes[name]) for name in held))

    def status(self) -> pd.Series:
        return self._stacked({"lfsr94": _status, "lfsr89": _status, "esr": partial(_status, last_unemployed=3)})

    def self_employed(self) -> Floats:
        recodes = {"class94": partial(_own_account, first=6), "class": partial(_own_account, first=5)}
        return self._stacked(recodes).astype(float).to_numpy()

    def hours(self) -> Floats:
        return within(self.cells.number("uhourse", "uhours", most=198), 0)

    def reported_rate(self) -> Floats:
        rate = within(self.cells.number("earnhre"), 0)
        if self._cents is None and (rate > 0).any():
            self._cents = bool(np.nanmedian(rate) >= 100)
        if self._cents is False:
            self.remark("assumed", "earnhre is in dollars, not the codebook's cents: its median is below 100.")
        hourly = self.cells.number("paidhre", labels={"yes": 1, "no": 2}) == 1
        return np.where(hourly, rate / (100 if self._cents else 1), NAN)

    def reported_weekly(self) -> Floats:
        return within(self.cells.number("earnwke"), -1)

    def flags(self) -> tuple[Mask, Mask, Mask]:
        rate, weekly, hours = (self.cells.number(flag) for flag in ("I25c", "I25d", "I25a"))
        # From 1994 the values 1 to 3 of the hours flag mark edits, not imputations.
        return rate > 0, weekly > 0, hours > np.where(self["year"] >= 1994, 3, 0)


def _census_state(cell: str) -> str:
    return FIPS_OF_CENSUS_CODE[cell] if cell.isdecimal() else state_fips(cell)


def _status(cell: str, last_unemployed: int = 4) -> str:
    if cell.isdecimal():
        return "employed" if int(cell) <= 2 else "unemployed" if int(cell) <= last_unemployed else "inactive"
    return next((name for name in ("employed", "unemployed") if plain_key(cell).startswith(name)), "inactive")


def _own_account(cell: str, first: int) -> str | None:
    """Three codes from `first` are the self-employed and the unpaid; later ones have never worked."""
    if cell.isdecimal():
        return None if int(cell) > first + 2 else str(int(int(cell) >= first))
    return "1" if plain_key(cell).startswith(("self", "without")) else "0"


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


class Epi(CensusCoded):
    """EPI has already built the hourly wage, trimmed it, and replaced top-coded pay by an estimated mean."""

    title = "EPI CPS ORG"
    signature = ("orgwgt", "wbho", "wageotc")
    monthly = True
    own_headers = {"weight": "orgwgt"}  # noqa: RUF012

    def state(self) -> pd.Series:
        return self.cells.text("statefips", meaning=state_fips, expected="a state")

    def metro(self) -> pd.Series:
        return self.cells.code("cbsafips", width=5, none=(0,))

    def weight(self) -> Floats:
        return self.cells.number("orgwgt") / 12

    def age(self) -> Floats:
        return self.cells.number("age", least=0, most=120, labels={"80": 80})  # the label 80+

    def race(self) -> pd.Series:
        races = dict(enumerate(("white", "black", "hispanic", "other"), 1))
        return named_steps(self.cells.number("wbho", labels={name: code for code, name in races.items()}), races)

    def education(self) -> Floats:
        labels = {"lessthanhighschool": 1, "highschool": 2, "somecollege": 3, "college": 4, "advanced": 5}
        return self.cells.number("educ", least=1, most=5, labels=labels)

    def schooling(self) -> Floats:
        self.remark("assumed", "years of schooling are 10, 12, 13, 16 and 18 for the five levels of education.")
        return steps(self["education"], {1: 10, 2: 12, 3: 13, 4: 16, 5: 18})

    def industry(self) -> pd.Series:
        return self.cells.text("indcode")

    def occupation(self) -> pd.Series:
        return self.cells.text("occcode")

    def industry_code(self) -> Floats:
        return self.since(2003, self.cells.number("indcode", "ind22", "ind17"))

    def occupation_code(self) -> Floats:
        return self.since(2003, self.cells.number("occcode", "occ18"))

    def sector(self) -> pd.Series:
        codes = self.cells.number("indcode")
        self.cells.refuse((self["year"] < 2003) & (codes > 0), ("indcode",), "is from before 2003. Map `sector`")
        return named_steps(codes, SECTORS)

    def status(self) -> pd.Series:
        codes = self.cells.number("lfstat", least=1, most=3, labels={"employed": 1, "unemployed": 2, "nilf": 3})
        return named_steps(codes, {1: "employed", 2: "unemployed", 3: "inactive"})

    def self_employed(self) -> Floats:
        return self.flagged("selfemp", "selfinc")

    def hours(self) -> Floats:
        return first_known(*(within(hours, 0) for hours in self.each_present("hoursu1i", "hoursuorg", "hoursu1")))

    def weekly_pay(self) -> Floats:
        return self.positive_pay(self.cells.number("weekpay", least=0))

    def imputed(self) -> Floats:
        rate, weekly = self.cells.number("a_earnhour"), self.cells.number("a_weekpay")
        return (np.where(self.cells.number("paidhre", labels=YES_NO) == 1, rate, weekly) == 1).astype(float)

    def imputed_in(self, pay: str) -> Mask:
        weekly = pay == "weekly_pay" and "imputed" not in self.source.columns
        return self.cells.number("a_weekpay") == 1 if weekly else super().imputed_in(pay)
