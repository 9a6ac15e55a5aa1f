"""NBER's Merged Outgoing Rotation Groups."""

from collections.abc import Callable, Mapping
from functools import partial, reduce

import numpy as np
import pandas as pd

from spatialmw.data.workers.cells import plain_key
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
from spatialmw.data.workers.cps.rotation import NAN, OutgoingRotation
from spatialmw.data.workers.layout import MONTHS, education_of
from spatialmw.numerics.arrays import Floats, Mask

# MORG's headers for Census codes of the kind in use since 2003, the latest first.
INDUSTRIES = ("ind22", "ind17", "ind02")
OCCUPATIONS = ("occ18", "occ2018", "occ2012", "occ2011", "occ00")
# Years of schooling by the Census Bureau's attainment code, in use from 1992.
GRADE92_YEARS = dict(enumerate((0, 2.5, 5.5, 7.5, 9, 10, 11, 11, 12, 13, 14, 14, 16, 18, 18, 20), 31))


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
