"""Fitting a design to a county-pair-year frame, and saying why a term is not identified."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.border.model.designs import Design
from spatialmw.border.model.panel import ENDS, prepare
from spatialmw.econometrics.effects import usable_rows
from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.linear import fit_linear
from spatialmw.econometrics.poisson import fit_poisson
from spatialmw.errors import NotIdentifiedError
from spatialmw.places import require_columns

# Those of a fit that identifies nothing are blank.
JACKKNIFE = [f"jackknife_{name}" for name in ("std_error", "lower", "upper", "p_value", "degrees")]
COLUMNS = ["term", "estimate", "std_error", "lower", "upper", "p_value", "observations", "clusters", *JACKKNIFE]


@dataclass(frozen=True)
class Estimate:
    fit: Fit
    reasons: Mapping[str, str]  # term → why it is not identified
    dropped: Mapping[str, int]  # reason → rows
    residence_counties: int
    workplace_counties: int
    mean_outcome: float

    def coefficient(self, term: str) -> float:
        return self.fit.coefficient(term)

    def tidy(self) -> pd.DataFrame:
        terms = self.fit.tidy().reindex(columns=COLUMNS)
        return terms.assign(
            reason=[self.reasons.get(term, "") for term in terms["term"]],
            adjusted_r_squared=self.fit.adjusted_r_squared,
            residence_counties=self.residence_counties,
            workplace_counties=self.workplace_counties,
            mean_outcome=self.mean_outcome,
            dropped="; ".join(f"{count:,} {reason}" for reason, count in self.dropped.items()),
        )


def estimate(panel: pd.DataFrame, design: Design | None = None, controls: Sequence[str] = ()) -> Estimate:
    """`panel` has residence, workplace, year, low, residence_minimum and workplace_minimum.

    A control `x` is read from `residence_x` and `workplace_x`. A term that is not identified gets NaN and a reason.
    """
    design = design or Design()
    return fit_design(design.rows(prepare(panel)), design, design.terms, controls)


def fit_design(rows: pd.DataFrame, design: Design, terms: Sequence[str], controls: Sequence[str]) -> Estimate:
    regressors = [*terms, *(f"{end}_{name}" for end in design.free_ends for name in controls if design.controls)]
    require_columns(rows, "the panel", regressors)
    # Whole numbers group several times faster than text.
    rows = rows.assign(**{name: pd.factorize(rows[name])[0] for name in ENDS})
    zero = (rows["level"] == 0) & rows["y"].isna()
    dropped = {"zero flows": int(zero.sum())} if zero.any() else {}
    try:
        if rows.empty:
            raise NotIdentifiedError("no county pair meets the design's conditions")
        positive = "y" if design.poisson else None
        sample, lost = usable_rows(rows[~zero], ["y", *regressors], design.groupings, design.clusters, positive)
        fit = (fit_poisson if design.poisson else fit_linear)(
            sample,
            "y",
            regressors,
            effects=design.groupings,
            trends=design.trends,
            clusters=design.clusters,
            leave_out=design.leave_out(sample),
        )
    except NotIdentifiedError as error:
        nothing = Fit(tuple(terms), np.full(len(terms), np.nan), np.full((len(terms), len(terms)), np.nan), 0, 0, 1)
        return Estimate(nothing, dict.fromkeys(terms, str(error)), dropped, 0, 0, np.nan)
    reasons = {term: _why_not(sample, design, term) for term in terms if np.isnan(fit.coefficient(term))}
    residences, workplaces = (sample[end].nunique() for end in ENDS)
    return Estimate(fit, reasons, dropped | lost, residences, workplaces, float(sample["level"].mean()))


def _why_not(sample: pd.DataFrame, design: Design, term: str) -> str:
    end = next((end for end in ENDS if end in term), design.free_ends[0])
    minimum = sample[f"{end}_minimum"]
    if minimum.nunique() == 1:
        return f"the {end} minimum wage is ${minimum.iloc[0]:.2f} in every pair and year"
    if (minimum.groupby(sample["pair"]).nunique() == 1).all():
        return f"no pair's {end} minimum wage changes between the sample's years"
    if (minimum.groupby(sample["year"]).nunique() == 1).all():
        return f"every {end} has the same minimum wage in a given year, so the year effects absorb it"
    if design.trends and sample["year"].nunique() == 2:
        return "with two years, a trend absorbs every change"
    return "the effects and the other terms account for all its variation; more states or years are needed"
