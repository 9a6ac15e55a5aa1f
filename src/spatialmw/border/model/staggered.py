"""An event study of jobs and pay that is sound when states raise their minimums in different years.

By local projections (Dube, Girardi, Jordà and Taylor 2023): for each horizon h,

    y(t + h) − y(t − 1) = δ_h rise(t) + year effects

among the states that first rise in t and those that have not by t + h. No state that has already risen is a control,
so an effect that grows cannot bias δ_h. The elasticity is δ_h for an outcome over δ_h for the minimum wage.
"""

import warnings
from dataclasses import dataclass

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


def staggered_event_study(
    panel: pd.DataFrame, before: int = 3, after: int = 3, least_rise: float = 0.05
) -> StaggeredStudy:
    """`panel` is as for `elasticities`. Quarters are averaged to years, so that a state's seasons cancel.

    A state rises when its minimum first stands `least_rise` above both its own first level and the lowest of any state
    that year, so a federal rise is no event. The window shrinks to the years that the data hold.
    """
    from pyfixest.did.estimation import lpdid

    frame = with_logs(panel)
    logs = [f"log_{name}" for name in ("minimum_wage", *OUTCOMES) if f"log_{name}" in frame]
    yearly, part_years = _yearly(frame, logs)
    minimum = yearly.pivot_table("log_minimum_wage", "year", "state", "min")
    bar = np.maximum.outer(minimum.min(axis=1).to_numpy(), minimum.bfill().iloc[0].to_numpy())
    risen = minimum - bar >= np.log1p(least_rise) - 1e-9
    rises = risen.idxmax()[risen.any()]
    yearly["first"] = yearly["state"].map(rises).fillna(NEVER).astype(int)

    def reach(horizons: range, fallback: int) -> int:
        """The last of an unbroken run of horizons at which a state that rose has a control."""
        for horizon in horizons:
            if not (_changes(yearly, logs, horizon).dropna(subset=logs).groupby("year")["rise"].nunique() > 1).any():
                break
            fallback = horizon
        return fallback

    first, last = reach(range(-2, -before - 1, -1), -1), reach(range(after + 1), -1)
    if last < 0:
        raise NotIdentifiedError(
            f"no state's minimum rises by {least_rise:.0%} between two consecutive years while another's has yet to"
        )
    paths = []
    for name in logs:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", r"(?s).*singleton")
            study = lpdid(yearly, name, "unit", "year", "first", {"CRV1": "state"}, first, last, NEVER, att=False)
        path = study.tidy()[list(COLUMNS)].rename(columns=COLUMNS).astype(float)
        paths.append(path.assign(outcome=name[4:], years_since=[int(term.split("::")[1]) for term in path.index]))
    options = {"effects": ["year"], "clusters": ["state"], "leave_out": LeaveOut("state")}
    final = fit_outcomes("event_study", _changes(yearly, logs, last), (), "rise", **options).assign(years_since=last)
    columns = ["outcome", "years_since", *COLUMNS.values()]
    return StaggeredStudy(pd.concat(paths, ignore_index=True)[columns], final, rises, part_years)


def _yearly(frame: pd.DataFrame, logs: list[str]) -> tuple[pd.DataFrame, int]:
    """Every place in every year, in order: pyfixest takes the row above for the year before."""
    groups = frame.groupby(["place", "year"])[logs]
    counts, quarters = groups.count(), frame["quarter"].nunique() if "quarter" in frame else 1
    years = range(int(frame["year"].min()), int(frame["year"].max()) + 1)
    grid = pd.MultiIndex.from_product([frame["place"].unique(), years], names=["place", "year"])
    yearly = groups.mean().where(counts == quarters).reindex(grid).reset_index()
    state = yearly["place"].map(frame.groupby("place")["state"].first())
    part_years = int(counts["log_jobs"].between(1, quarters - 1).sum())
    return yearly.assign(state=state, unit=pd.factorize(yearly["place"])[0]), part_years


def _changes(yearly: pd.DataFrame, logs: list[str], horizon: int) -> pd.DataFrame:
    own, rise = yearly.groupby("unit")[logs], yearly["first"] == yearly["year"]
    waiting = (yearly["first"] == NEVER) | (yearly["first"] > yearly["year"] + max(horizon, 0))
    changes = yearly.assign(**(own.shift(-horizon) - own.shift(1)), rise=rise.astype(float))
    years = yearly["year"].unique()
    return changes[(rise | waiting) & (yearly["year"] + horizon).isin(years) & (yearly["year"] > years.min())]
