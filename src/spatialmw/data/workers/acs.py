"""Surveys that ask for a year's pay: the Census Bureau's ACS PUMS, and IPUMS USA."""

import numpy as np
import pandas as pd

from spatialmw.data.workers.codes import SECTORS, first_known, naics_sector, named_steps, steps, within
from spatialmw.data.workers.layout import Layout
from spatialmw.numerics.arrays import Floats

NAN = np.nan
BAND_MIDDLES = (7, 20, 33, 43.5, 48.5, 51)  # of 1-13, 14-26, 27-39, 40-47, 48-49 and 50-52 weeks


class YearlyPay(Layout):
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

    def year(self) -> Floats:
        # From 2018, and in every multi-year file, the serial number starts with the year.
        named = self.source.year or "year" in self.source.columns or self.cells.has("year")
        if named or not self.cells.has("SERIALNO") or self.source.path.name.startswith(("ss", "acs2")):
            return super().year()
        years = self._serial_years()
        self.cells.refuse(np.isnan(years), ("SERIALNO",), "does not start with the year. Set `year:`")
        return years

    def _serial_years(self) -> Floats:
        serial = self.cells.frame[self.cells.position("SERIALNO")].astype("str").str.strip()
        return serial.str[:4].where(serial.str.fullmatch(r"20\d\d\w{9}")).astype(float).to_numpy()

    def state(self) -> pd.Series:
        return self.cells.code("ST", "STATE", width=2)

    def puma(self) -> pd.Series:
        return self["state"] + self.cells.code("PUMA", width=5, none=(-9,))

    def weight(self) -> Floats:
        return self.cells.number("PWGTP")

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
        pay, factor = self.cells.number("WAGP", least=-1), self.cells.number("ADJINC", "ADJUST", least=0.5)
        self.cells.refuse(np.isnan(factor), ("ADJINC", "ADJUST"), "is missing. Fill it in")
        # The Bureau's API writes the factor with its decimal point, and -1 for children.
        return within(pay, -1) * np.where(factor > 1000, factor / 1e6, factor)

    def imputed(self) -> Floats:
        self.cells.position("FWAGP")
        return self.flagged("FWAGP", "FWKHP", "FWKWP", "FWKWNP")


class Ipums(YearlyPay):
    """The variables that IPUMS codes alike in both collections."""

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

    def county(self) -> pd.Series:
        return self["state"] + self.cells.code("COUNTYFIP", width=3, none=(0,))

    def metro(self) -> pd.Series:
        return self.cells.code("MET2013", "MET2023", width=5, none=(0,))

    def puma(self) -> pd.Series:
        return self["state"] + self.cells.code("PUMA", width=5, none=(0,))

    def weight(self) -> Floats:
        return self.cells.number("PERWT")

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
        return known if self.if_present("year") is None else self.raised(known, self["top_coded"] == 1)

    def top_coded(self) -> Floats:
        # From 1990 the Bureau has already replaced top pay by its state's median or mean.
        tops = steps(self["year"], {1940: 5001, 1950: 10_000, 1960: 25_000, 1970: 50_000, 1980: 75_000, 1981: NAN})
        return (self.cells.number("INCWAGE") == tops).astype(float)

    def imputed(self) -> Floats:
        self.cells.position("QINCWAGE")
        return self.flagged("QINCWAGE", "QUHRSWOR", "QWKSWORK1", "QWKSWORK2")
