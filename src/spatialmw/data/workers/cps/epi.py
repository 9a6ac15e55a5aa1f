"""The Economic Policy Institute's extracts of the outgoing rotations."""

import numpy as np
import pandas as pd

from spatialmw.data.workers.codes import (
    SECTORS,
    first_known,
    named_steps,
    state_fips,
    steps,
    within,
)
from spatialmw.data.workers.layout import YES_NO, CensusCoded
from spatialmw.numerics.arrays import Floats, Mask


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
