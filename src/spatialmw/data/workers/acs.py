"""Surveys that ask for a year's pay: the Census Bureau's ACS PUMS, and IPUMS USA."""

from functools import cached_property, reduce

import numpy as np
import pandas as pd

from spatialmw.data.workers.cells import LacksColumnError
from spatialmw.data.workers.codes import MISSING_CODES, SECTORS, first_known, naics_sector, named_steps, steps, within
from spatialmw.data.workers.layout import CensusCoded
from spatialmw.numerics.arrays import Floats

NAN = np.nan
BAND_MIDDLES = (7, 20, 33, 43.5, 48.5, 51)  # of 1-13, 14-26, 27-39, 40-47, 48-49 and 50-52 weeks
# ADJINC in the one-year files, which turns the past twelve months' pay into the survey year's dollars.
ONE_YEAR_FACTORS = {
    **{2005: 1.019190, 2006: 1.015675, 2007: 1.016787, 2008: 1.018389, 2009: 0.999480, 2010: 1.007624},
    **{2011: 1.018237, 2012: 1.010207, 2013: 1.007549, 2014: 1.008425, 2015: 1.001264, 2016: 1.007588},
    **{2017: 1.011189, 2018: 1.013097, 2019: 1.010145, 2020: 1.006149, 2021: 1.029928, 2022: 1.042311},
    **{2023: 1.019518, 2024: 1.015250, 2025: NAN},
}
CPI_U = {
    **{2005: 195.3, 2006: 201.6, 2007: 207.3, 2008: 215.3, 2009: 214.5, 2010: 218.1, 2011: 224.9, 2012: 229.6},
    **{2013: 233.0, 2014: 236.7, 2015: 237.0, 2016: 240.0, 2017: 245.1, 2018: 251.1, 2019: 255.7, 2020: 258.8},
    **{2021: 271.0, 2022: 292.7, 2023: 304.7, 2024: 313.7, 2025: 321.9, 2026: NAN},
}
NO_DEFLATOR = "is in a later year's dollars, and its own year's prices are unknown here. Use the one-year samples"
SPLIT_YEARS = "a multi-year sample. Each year has its own dollars, and weights that stand for everyone."


def years_pooled(first: Floats, last: Floats) -> Floats:
    """The three-year files ended in 2013."""
    return np.where((last - first < 3) & (last <= 2013), 3, 5)


class YearlyPay(CensusCoded):
    def weekly_pay(self) -> Floats:
        return self.per(self["earnings"], "weeks")

    def wage(self) -> Floats:
        return self.per(self["weekly_pay"], "hours")

    def exact_or_banded(self, exact: Floats, banded: Floats) -> Floats:
        self.remark("imputed", "weeks worked, set to the middle of their band.", np.isnan(exact) & (banded > 0))
        return first_known(exact, banded)

    def if_held(self, header: str, most: float) -> Floats:
        held = self.cells.has(header)
        return within(self.cells.number(header, most=most), 0) if held else np.full(len(self.cells), NAN)

    def ipums_weeks(self) -> Floats:
        self.cells.position("WKSWORK1", "WKSWORK2")
        banded = steps(self.if_held("WKSWORK2", 9), dict(enumerate((*BAND_MIDDLES, NAN), 1)))
        return self.exact_or_banded(within(self.if_held("WKSWORK1", 99), 0, 54), banded)


class AcsPums(YearlyPay):
    title = "ACS PUMS"
    signature = ("PWGTP", "AGEP", "WAGP")
    year_in_name = r"^(?:ss|acs(?=\d{4}))(\d{4}|\d\d)(?:p|_)"
    own_headers = {"earnings": "wagp"}  # noqa: RUF012

    def year(self) -> Floats:
        years = self._survey_year()
        return np.full(len(years), self._span[1]) if self.pooled and len(years) and self._span else years

    def _survey_year(self) -> Floats:
        """From 2017, and in every multi-year file, the serial number starts with the year."""
        cells, given = self.cells, self.source.year
        if "year" in self.source.columns or cells.has("year") or not cells.has("SERIALNO"):
            return super().year()
        serial = cells.frame[cells.position("SERIALNO")].astype("str").str.strip()
        years = serial.str[:4].where(serial.str.fullmatch(r"20\d\d\w{9}")).astype(float).to_numpy()
        if given:
            clash = (years > given) | (years <= given - 5)
            cells.refuse(clash, ("SERIALNO",), f"contradicts `year: {given}`. Remove that setting")
        if np.isnan(years).any():
            try:
                return first_known(years, super().year())
            except LacksColumnError:
                cells.refuse(np.isnan(years), ("SERIALNO",), "does not start with the year. Set `year:`")
        return years

    def _factor(self) -> Floats:
        factor = self.cells.number("ADJINC", "ADJUST", least=0.5)
        return np.where(factor > 1000, factor / 1e6, factor)  # the Bureau's API writes the decimal point

    @cached_property
    def _span(self) -> tuple[float, float] | None:
        """The first and last year of a multi-year file. One-year files stacked together have their own factors."""
        try:
            found = self.throughout(lambda twin: {"year": twin._survey_year(), "factor": twin._factor()})
        except LacksColumnError:
            return None
        first, last = found["year"].min(), found["year"].max()
        inflated = found["factor"] > steps(found["year"].to_numpy(), ONE_YEAR_FACTORS) + 0.005
        beyond_table = first >= max(ONE_YEAR_FACTORS)
        return (first, last) if last > first and (inflated.any() or beyond_table) else None

    def _split_span(self) -> tuple[float, float] | None:
        span = self._span if len(self.cells) and not self.pooled else None
        if span:
            self.remark("assumed", SPLIT_YEARS)
        return span

    def state(self) -> pd.Series:
        # Renamed in 2023, so stacked years have both.
        held = [name for name in ("ST", "STATE") if self.cells.has(name)] or ["ST"]
        return reduce(pd.Series.fillna, (self.cells.code(name, width=2) for name in held))

    def puma(self) -> pd.Series:
        # A multi-year file that spans a redrawing has a column for each set, with -9 where the other applies.
        held = ["PUMA"] if self.cells.has("PUMA") else [f"PUMA{yy}" for yy in ("20", "10", "00")]
        held = [name for name in held if self.cells.has(name)] or ["PUMA"]
        if len(held) > 1:
            keep = " or ".join(f"`columns: {{puma: {name}}}`" for name in held)
            self.remark("warning", f"its PUMAs are of two censuses, which reuse codes. Keep the crosswalk's: {keep}.")
        return self["state"] + reduce(pd.Series.fillna, (self.cells.code(name, width=5, none=(-9,)) for name in held))

    def weight(self) -> Floats:
        span = self._split_span()
        return self.cells.number("PWGTP") * (years_pooled(*np.array(span)) if span else 1)

    def age(self) -> Floats:
        return self.cells.number("AGEP", least=0, most=120)

    def female(self) -> Floats:
        return self.cells.number("SEX", least=1, most=2) - 1

    def race(self) -> pd.Series:
        race = named_steps(self.cells.number("RAC1P"), {1: "white", 2: "black", 3: "other"})
        return race.mask(self.cells.number("HISP") > 1, "hispanic")

    def _attainment(self) -> Floats:
        codes = self.cells.number("SCHL", least=0, most=24)
        if len(codes) > 500 and 0 < np.nan_to_num(codes).max() <= 16:
            self.cells.refuse(codes > 0, ("SCHL",), "is on the scale used before 2008. Use the IPUMS USA extract")
        return codes

    def education(self) -> Floats:
        return steps(self._attainment(), {1: 1, 16: 2, 18: 3, 21: 4, 22: 5})

    def schooling(self) -> Floats:
        grades = {code: code - 3 for code in range(4, 15)}
        return steps(self._attainment(), {1: 0, **grades, 16: 12, 18: 13, 20: 14, 21: 16, 22: 18, 24: 20})

    def industry(self) -> pd.Series:
        return self.cells.code("INDP", width=4, none=(9920,))

    def sector(self) -> pd.Series:
        if self.cells.has("NAICSP") and not self.cells.has("INDP"):
            return self.cells.text("NAICSP", meaning=naics_sector)
        return named_steps(self.cells.number("INDP"), SECTORS)

    def occupation(self) -> pd.Series:
        return self.cells.code("OCCP", width=4, none=(9920,))

    def industry_code(self) -> Floats:
        return within(self.cells.number("INDP"), 0, 9900)

    def occupation_code(self) -> Floats:
        return within(self.cells.number("OCCP"), 0, 9900)

    def status(self) -> pd.Series:
        codes = self.cells.number("ESR", least=0, most=6)
        return named_steps(codes, {1: "employed", 3: "unemployed", 4: "employed", 6: "inactive"})

    def self_employed(self) -> Floats:
        return steps(self.cells.number("COW"), {1: 0, 6: 1, 9: NAN})

    def hours(self) -> Floats:
        return within(self.cells.number("WKHP", most=99), 0)

    def weeks(self) -> Floats:
        self.cells.position("WKWN", "WKW")
        banded = steps(self.if_held("WKW", 6), dict(enumerate(reversed(BAND_MIDDLES), 1)))
        return self.exact_or_banded(self.if_held("WKWN", 53), banded)

    def earnings(self) -> Floats:
        pay, factor = self.cells.number("WAGP", least=-1), self._factor()
        self.cells.refuse(np.isnan(factor), ("ADJINC", "ADJUST"), "is missing. Fill it in")
        if self.pooled or (year := self.if_readable("year")) is None:
            return within(pay, -1) * factor  # the Bureau's API writes -1 for children
        own = steps(year, ONE_YEAR_FACTORS)
        if span := self._split_span():
            factor = np.where(year == span[1], factor, own)
            self.cells.refuse(np.isnan(factor), ("WAGP",), NO_DEFLATOR)
        text = "pay that ADJINC puts in a later year's dollars, as in part of a multi-year file. Use the whole file."
        self.remark("warning", text, (factor > own + 0.01) & (pay > 0))
        return within(pay, -1) * factor

    def imputed(self) -> Floats:
        self.cells.position("FWAGP")
        return self.flagged("FWAGP", "FWKHP", "FWKWP", "FWKWNP")


class Ipums(YearlyPay):
    """The variables that IPUMS codes alike in both collections."""

    missing_codes = MISSING_CODES | {"age": (999,), **dict.fromkeys(("county", "puma", "ind", "occ"), (0,))}
    first_year_of_codes = 2003

    def industry_code(self) -> Floats:
        return self.since(2003, self.cells.number("IND"))

    def occupation_code(self) -> Floats:
        return self.since(self.first_year_of_codes, self.cells.number("OCC"))

    def state(self) -> pd.Series:
        return self.cells.code("STATEFIP", width=2, none=(99,))

    def age(self) -> Floats:
        return within(self.cells.number("AGE", least=0), -1, 999)

    def female(self) -> Floats:
        return steps(self.cells.number("SEX"), {1: 0, 2: 1, 3: NAN})

    def weeks(self) -> Floats:
        return self.ipums_weeks()

    def industry(self) -> pd.Series:
        if self.cells.has("IND1990"):
            return self.cells.code("IND1990", width=3, none=(0, 992, 998, 999))
        return self.cells.code("IND", width=4, none=(0, 9920))

    def sector(self) -> pd.Series:
        if self.cells.has("INDNAICS"):
            return self.cells.text("INDNAICS", meaning=naics_sector)
        codes = self.cells.number("IND")
        self.cells.refuse((self["year"] < 2003) & (codes > 0), ("IND",), "is a code from before 2003. Add INDNAICS")
        return named_steps(codes, SECTORS)

    def occupation(self) -> pd.Series:
        if self.cells.has("OCC1990"):
            return self.cells.code("OCC1990", width=3, none=(991, 999))
        return self.cells.code("OCC", width=4, none=(0, 9920))


class IpumsUsa(Ipums):
    title = "IPUMS USA"
    signature = ("PERWT", "HHWT", "EDUCD", "CBSERIAL", "MET2013")
    own_headers = {"weight": "perwt", "earnings": "incwage"}  # noqa: RUF012
    first_year_of_codes = 2005

    def year(self) -> Floats:
        return super().year() if self.pooled else first_known(self._year_within(), super().year())

    def _year_within(self) -> Floats:
        """The survey year of a row in a multi-year sample, whose YEAR is the last."""
        return self.if_held("MULTYEAR", 2100)

    def _sample(self) -> dict[str, Floats]:
        """Puerto Rico has samples of its own, with even numbers from 2005."""
        year, sample = self["year"], self.cells.number("SAMPLE", "DATANUM")
        island = (year >= 2005) & (sample % 2 == 0) & (sample > 100)
        if self.cells.has("STATEFIP"):
            island = self["state"].eq("72").to_numpy(bool)
        return {"population": 2 * year + island, "sample": sample, "last": super().year()}

    @cached_property
    def _samples(self) -> pd.DataFrame:
        return self.throughout(IpumsUsa._sample)

    def county(self) -> pd.Series:
        return self["state"] + self.cells.code("COUNTYFIP", width=3, none=(0,))

    def metro(self) -> pd.Series:
        return self.cells.code("MET2013", "MET2023", width=5, none=(0,))

    def puma(self) -> pd.Series:
        return self["state"] + self.cells.code("PUMA", width=5, none=(0,))

    def weight(self) -> Floats:
        weight, split = self.cells.number("PERWT"), ~np.isnan(self._year_within()) & (not self.pooled)
        if self.if_present("year") is None:
            return weight
        if split.any():
            self.remark("assumed", SPLIT_YEARS)
            last = super().year()
            weight = weight * np.where(split, years_pooled(self._first_years(last), last), 1)
        if self.cells.has("SAMPLE", "DATANUM") and len(population := self._sample()["population"]):
            samples = pd.Series(population).map(self._samples["population"].value_counts()).to_numpy()
            text = "weights divided by the number of samples in their year, since each stands for everyone."
            self.remark("assumed", text, samples > 1)
            weight = weight / samples
        return weight

    @cached_property
    def _spans(self) -> pd.Series:
        found = self.throughout(lambda twin: {"first": twin._year_within(), "last": Ipums.year(twin)})
        return found.groupby("last")["first"].min()

    def _first_years(self, last: Floats) -> Floats:
        return pd.Series(last).map(self._spans).to_numpy()

    def race(self) -> pd.Series:
        race = named_steps(self.cells.number("RACE", most=9), {1: "white", 2: "black", 3: "other"})
        return race.mask(within(self.cells.number("HISPAN"), 0, 9) > 0, "hispanic")

    def education(self) -> Floats:
        if self.cells.has("EDUCD"):
            return steps(self.cells.number("EDUCD"), {2: 1, 60: 2, 61: 1, 62: 2, 65: 3, 100: 4, 110: 5, 999: NAN})
        self.remark("assumed", "without EDUCD, grade 12 counts as high school even with no diploma.")
        return steps(self.cells.number("EDUC", most=99), {0: 1, 6: 2, 7: 3, 10: 4, 11: 5, 12: NAN})

    def schooling(self) -> Floats:
        years = {0: 0, 1: 2.5, 2: 6.5, 3: 9, 4: 10, 5: 11, 6: 12, 7: 13, 8: 14, 9: 15, 10: 16, 11: 18, 12: NAN}
        return steps(self.cells.number("EDUC", most=99), years)

    def status(self) -> pd.Series:
        return named_steps(
            self.cells.number("EMPSTAT", most=9), {1: "employed", 2: "unemployed", 3: "inactive", 4: None}
        )

    def self_employed(self) -> Floats:
        if self.cells.has("CLASSWKRD"):
            return steps(self.cells.number("CLASSWKRD"), {10: 1, 20: 0, 29: 1, 30: NAN})
        return steps(self.cells.number("CLASSWKR"), {1: 1, 2: 0, 3: NAN})

    def hours(self) -> Floats:
        return within(self.cells.number("UHRSWORK", most=99), 0)

    def earnings(self) -> Floats:
        pay = self.cells.number("INCWAGE", least=0)
        self.remark("dropped", "INCWAGE with the code for missing. The rows stay.", pay == 999_998)
        known = np.where(np.isin(pay, (999_998, 999_999)), NAN, pay)
        if self.if_present("year") is None:
            return known
        if (split := self["year"] < super().year()).any():
            self.remark("assumed", "pay in a multi-year sample is taken back to its own year's dollars by the CPI-U.")
            deflator = np.where(split, steps(self["year"], CPI_U) / steps(super().year(), CPI_U), 1)
            self.cells.refuse(np.isnan(deflator), ("INCWAGE",), NO_DEFLATOR)
            known = known * deflator
        return self.raised(known, self["top_coded"] == 1)

    def top_coded(self) -> Floats:
        # From 1990 the Bureau has already replaced top pay by its state's median or mean.
        tops = steps(self["year"], {1940: 5001, 1950: 10_000, 1960: 25_000, 1970: 50_000, 1980: 75_000, 1981: NAN})
        return (self.cells.number("INCWAGE") == tops).astype(float)

    def imputed(self) -> Floats:
        self.cells.position("QINCWAGE")
        return self.flagged("QINCWAGE", "QUHRSWOR", "QWKSWORK1", "QWKSWORK2")
