"""One worker's pay on a later date, under current law and with a proposal.

    lift(w, a, b) = w + min(max(b − w, s(Rb − w), 0), max(b − a, 0))      a minimum moves from a to b
    w₁ = lift(wG, mG, law),   w₂ = lift(w₁, law, proposal),   G = (1 + growth)^years since the interview

m is the state's minimum at the interview. Those paid 0.8m or less are outside the law, and only grow. A tipped worker
gains at least what takes their cash wage to the proposed tipped minimum, and keeps their tips.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.impact.settings import Parameters
from spatialmw.numerics.arrays import Floats, Ints, Mask

ELIGIBLE_ABOVE = 0.8
LEAST_RIPPLE = 0.05  # dollars an hour
WEEKS = 52
ROUNDING = 1e-9  # keeps a wage that stands on a threshold on its stated side


def lift(wage: Floats, old: Floats | float, new: Floats | float, reach: float = 1.15, share: float = 0.25) -> Floats:
    wanted = np.maximum(np.maximum(new - wage, share * (reach * new - wage)), 0)
    return wage + np.minimum(wanted, np.maximum(new - old, 0))


def interview_dates(survey: pd.DataFrame) -> np.ndarray:
    """The first of each row's month, or 1 July."""
    month = survey["month"].fillna(7).to_numpy(int) if "month" in survey else 7
    return (12 * (survey["year"].to_numpy(int) - 1970) + month - 1).astype("datetime64[M]").astype("datetime64[D]")


@dataclass(frozen=True)
class Pay:
    """By date and worker."""

    w1: Floats
    w2: Floats
    direct: Mask
    indirect: Mask


@dataclass(frozen=True)
class Sample:
    """Some of a survey's workers."""

    rows: Ints
    interview: np.ndarray
    weight: Floats
    wage: Floats
    minimum: Floats
    reported_hours: Floats
    cash: Floats  # a tipped worker's rate before tips, or 0 if unknown; infinite for everyone else

    @classmethod
    def of(cls, survey: pd.DataFrame) -> "Sample":
        def column(name: str) -> Floats:
            return survey[name].to_numpy(float) if name in survey else np.full(len(survey), np.nan)

        cash = np.where(column("tipped") == 1, np.nan_to_num(column("hourly_rate")), np.inf)
        columns = map(column, ("weight", "wage", "minimum", "hours"))
        return cls(np.arange(len(survey)), interview_dates(survey), *columns, cash)  # type: ignore[call-arg]

    def take(self, chosen: Ints) -> "Sample":
        return Sample(*(values[chosen] for values in vars(self).values()))

    def in_order(self) -> "Sample":
        """So that random draws fall on the same workers however their file is sorted."""
        return self.take(np.lexsort((self.weight, self.interview, self.wage)))

    def hours(self, parameters: Parameters) -> Floats:
        return np.where(self.reported_hours > 0, self.reported_hours, parameters.weekly_hours)

    def growth(self, dates: np.ndarray, parameters: Parameters, shift: float = 0.0) -> Floats:
        """G by date and worker, with `shift` added to each year's rate."""
        months, month = np.unique(self.interview, return_inverse=True)
        years = (dates[:, None] - months).astype(float) / 365.25
        later, first = parameters.wage_growth, parameters.first_year_growth
        head_start = 1.0 if first is None else (1 + first + shift) / (1 + later + shift)
        return ((1 + later + shift) ** years * head_start ** np.minimum(years, 1))[:, month]

    def pay(self, growth: Floats, minimums: Floats, parameters: Parameters) -> Pay:
        """`minimums` holds, by date: the law, the proposal, and the same two for tipped workers."""
        law, proposal, tipped_law, tipped_proposal = minimums[:, :, None]
        ripple = parameters.ripple_reach, parameters.ripple_share
        eligible, grown = self.wage > ELIGIBLE_ABOVE * self.minimum + ROUNDING, self.wage * growth
        w1 = np.where(eligible, lift(grown, self.minimum * growth, law, *ripple), grown)
        w2 = np.where(eligible, lift(w1, law, proposal, *ripple), w1)
        direct = (w2 > w1) & (w1 < proposal - ROUNDING)
        if (tipped_proposal > tipped_law).any():
            cash_rise = np.maximum(tipped_proposal - np.maximum(self.cash * growth, tipped_law), 0)
            w2, direct = np.maximum(w2, w1 + cash_rise), direct | (cash_rise > 0)
        return Pay(w1, w2, direct, ~direct & (w2 - w1 >= LEAST_RIPPLE - ROUNDING))
