"""The event study of the same-residence design, with binned ends (Schmidheiny and Siegloch 2020).

With g the gap in log minimum wages, log C = Σ δ_k Δg(t − k) + effects, and δ_−1 = 0. The changes four or more years
ahead sum to −g(t + 3), and those four or more years back to g(t − 4), but for constants that the effects absorb.
So δ_k is the whole response k years after a lasting rise.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.border.model.designs import WITHIN
from spatialmw.border.model.estimate import Estimate, fit_design
from spatialmw.border.model.panel import ENDS, prepare
from spatialmw.places import refuse_rows, require_columns

REACH = 3  # leads and lags, besides the two bins
TERMS = {f"event_{year}": year for year in range(-REACH - 1, REACH + 2) if year != -1}


@dataclass(frozen=True)
class EventStudy:
    estimate: Estimate
    pretrend_f: float
    pretrend_p_value: float  # with the paper's clusters
    jackknife_pretrend_p_value: float = np.nan

    def tidy(self) -> pd.DataFrame:
        """One row for each year since the rise, but −1."""
        terms = self.estimate.tidy().query("term in @TERMS")
        return terms.assign(
            years_since=terms["term"].map(TERMS),
            pretrend_f=self.pretrend_f,
            pretrend_p_value=self.pretrend_p_value,
            jackknife_pretrend_p_value=self.jackknife_pretrend_p_value,
        )


def event_study(panel: pd.DataFrame, wages: pd.DataFrame | None = None, controls: Sequence[str] = ()) -> EventStudy:
    """`wages` has state, year and minimum_wage, from four years before the panel to three after.

    Without it the panel's own wages are used, and its first four and last three years are dropped and counted.
    """
    rows = WITHIN.rows(prepare(panel))
    if wages is None:
        ends = [rows[[f"{end}_state", "year", f"{end}_minimum"]] for end in ENDS]
        wages = pd.concat([end.set_axis(["state", "year", "minimum_wage"], axis=1) for end in ends]).drop_duplicates()
    require_columns(wages, "wages", ["state", "year", "minimum_wage"])
    wages = wages.dropna(subset="minimum_wage")
    repeated = wages.duplicated(["state", "year"]).to_numpy()
    refuse_rows(wages, "wages", repeated, "state {state} has two minimum wages in {year}. Keep one.")
    refuse_rows(wages, "wages", (wages["minimum_wage"] <= 0).to_numpy(), "minimum_wage must be above zero. Correct it.")
    log_wage = np.log(wages.set_index(["state", "year"])["minimum_wage"])

    def gap_before(years: int) -> np.ndarray:
        keys = [pd.MultiIndex.from_arrays([rows[f"{end}_state"], rows["year"] - years]) for end in ENDS]
        home, work = (log_wage.reindex(key).to_numpy() for key in keys)
        return np.asarray(work - home)

    gaps: dict[int, np.ndarray] = {years: gap_before(years) for years in range(-REACH, REACH + 2)}
    rows = rows.assign(**{term: gaps.get(year, 0) - gaps.get(year + 1, 0) for term, year in TERMS.items()})
    result = fit_design(rows, WITHIN, list(TERMS), controls)
    leads = [term for term, year in TERMS.items() if year < 0]
    return EventStudy(result, *result.fit.wald(leads), result.fit.wald(leads, jackknife=True)[1])
