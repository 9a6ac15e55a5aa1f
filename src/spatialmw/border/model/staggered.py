"""An event study of jobs and pay that is sound when states raise their minimums in different years.

By local projections (Dube, Girardi, Jordà and Taylor 2023): for each horizon h,

    y(t + h) − y(t − 1) = δ_h rise(t) + year effects

among the states that first rise in t and those that have not by t + h. No state that has already risen is a control,
so an effect that grows cannot bias δ_h. The elasticity is δ_h for an outcome over δ_h for the minimum wage.
"""

import warnings
from dataclasses import dataclass
from itertools import takewhile

import numpy as np
import pandas as pd

from spatialmw.border.model.outcomes import OUTCOMES, fit_outcomes, with_logs
from spatialmw.econometrics.jackknife import LeaveOut
from spatialmw.errors import NotIdentifiedError

NEVER = 0  # the year of a rise that does not come, as pyfixest writes it
COLUMNS = {"Estimate": "estimate", "Std. Error": "std_error", "2.5%": "lower", "97.5%": "upper", "N": "observations"}


@dataclass(frozen=True)
class StaggeredStudy:
    path: pd.DataFrame  # outcome, years_since, and the change in its log since the year before the rise
    elasticities: pd.DataFrame  # at the last horizon, which is in `years_since`
    rises: pd.Series  # state → the year of its first rise
    part_years: int  # place-years left out for lack of a quarter

    def tidy(self) -> pd.DataFrame:
        return self.path


@dataclass(frozen=True)
class Rises:
    """Every place in every year, in order: pyfixest takes the row above for the year before."""

    yearly: pd.DataFrame  # `first` is the year of the state's first rise
    logs: list[str]
    part_years: int

    @classmethod
    def of(cls, panel: pd.DataFrame, least_rise: float = 0.05) -> "Rises":
        frame = with_logs(panel)
        logs = [f"log_{name}" for name in ("minimum_wage", *OUTCOMES) if f"log_{name}" in frame]
        groups = frame.groupby(["place", "year"])[logs]
        counts, quarters = groups.count(), frame["quarter"].nunique() if "quarter" in frame else 1
        years = range(int(frame["year"].min()), int(frame["year"].max()) + 1)
        grid = pd.MultiIndex.from_product([frame["place"].unique(), years], names=["place", "year"])
        yearly = groups.mean().where(counts == quarters).reindex(grid).reset_index()
        yearly["state"] = yearly["place"].map(frame.groupby("place")["state"].first())
        yearly["unit"] = pd.factorize(yearly["place"])[0]

        minimum = yearly.groupby(["year", "state"])["log_minimum_wage"].min().unstack()
        bar = np.maximum.outer(minimum.min(axis=1).to_numpy(), minimum.bfill().iloc[0].to_numpy())
        risen = minimum - bar >= np.log1p(least_rise) - 1e-9
        yearly["first"] = yearly["state"].map(risen.idxmax().where(risen.any(), NEVER)).astype(int)
        return cls(yearly, logs, int(counts["log_jobs"].between(1, quarters - 1).sum()))

    def changes(self, horizon: int) -> pd.DataFrame:
        """Since the year before, for the places that rise in a year and their controls."""
        year, first, own = self.yearly["year"], self.yearly["first"], self.yearly.groupby("unit")[self.logs]
        changes = self.yearly.assign(**(own.shift(-horizon) - own.shift(1)), rise=(first == year).astype(float))
        compared = (first == year) | (first == NEVER) | (first > year + max(horizon, 0))
        return changes[compared & (year + horizon).between(year.min(), year.max()) & (year > year.min())]

    def reach(self, horizons: range) -> int:
        """The last of an unbroken run of horizons at which a state that rose has a control; −1 if there is none."""

        def compared(horizon: int) -> bool:
            return bool((self.changes(horizon).dropna().groupby("year")["rise"].nunique() > 1).any())

        return [-1, *takewhile(compared, horizons)][-1]

    def elasticities(self, horizon: int) -> pd.DataFrame:
        options = {"effects": ["year"], "clusters": ["state"], "leave_out": LeaveOut("state")}
        return fit_outcomes("event_study", self.changes(horizon), (), "rise", **options).assign(years_since=horizon)


def staggered_event_study(
    panel: pd.DataFrame, before: int = 3, after: int = 3, least_rise: float = 0.05
) -> StaggeredStudy:
    """`panel` is as for `elasticities`. Quarters are averaged to years, so that a state's seasons cancel.

    A state rises when its minimum first stands `least_rise` above both its own first level and the lowest of any state
    that year, so a federal rise is no event. The window shrinks to the years that the data hold.
    """
    from pyfixest.did.estimation import lpdid

    rises = Rises.of(panel, least_rise)
    first, last = rises.reach(range(-2, -before - 1, -1)), rises.reach(range(after + 1))
    if last < 0:
        raise NotIdentifiedError(
            f"no state's minimum rises by {least_rise:.0%} between two consecutive years while another's has yet to"
        )
    paths = []
    for name in rises.logs:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", r"(?s).*singleton")
            study = lpdid(rises.yearly, name, "unit", "year", "first", {"CRV1": "state"}, first, last, NEVER, att=False)
        path = study.tidy()[list(COLUMNS)].rename(columns=COLUMNS).astype(float)
        paths.append(path.assign(outcome=name[4:], years_since=[int(term.split("::")[1]) for term in path.index]))
    path = pd.concat(paths, ignore_index=True)[["outcome", "years_since", *COLUMNS.values()]]
    years = rises.yearly.query("first != @NEVER").groupby("state")["first"].first()
    return StaggeredStudy(path, rises.elasticities(last), years, rises.part_years)
