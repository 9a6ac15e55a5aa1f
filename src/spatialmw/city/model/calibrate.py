"""The bite at which the model's in-commuting elasticity equals a border regression's.

The model's elasticity is the log change in low-wage workers who commute into the area of the rise, over the log
change in its minimum wage. It is zero at no bite. The search walks up to a bite of one and takes the first crossing.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.city.model.economy import Economy
from spatialmw.city.model.sensitivity import elasticities
from spatialmw.city.model.solve import Baseline, solve_changes
from spatialmw.city.settings.parameters import Parameters, Shock
from spatialmw.city.settings.policy import PUBLISHED_BORDER_ELASTICITY
from spatialmw.config.solver import Solver
from spatialmw.errors import ConvergenceError

STEP, FINEST_STEP = 0.05, 0.005


@dataclass(frozen=True)
class Calibration:
    elasticity: float
    bite: float | None
    reason: str = ""  # why no bite fits

    def tidy(self) -> pd.DataFrame:
        return pd.DataFrame([vars(self)])


def calibrate_bite(
    economy: Economy,
    parameters: Parameters,
    shocks: Sequence[Shock],
    elasticity: float = PUBLISHED_BORDER_ELASTICITY,
    *,
    baseline: Baseline = "observed",
    solver: Solver | None = None,
) -> Calibration:
    """The smallest bite from 0 to 1 that gives `elasticity`. Only the minimum wage's shocks are applied."""
    from scipy.optimize import brentq

    rises = [shock for shock in shocks if shock.variable == "minimum_wage"]

    def gap(bite: float) -> float:
        result = solve_changes(economy, parameters.replace(bite=bite), rises, baseline=baseline, solver=solver)
        across_a_border = not result.policy.treated.all()
        return (elasticities(result).get("in_commuters", np.nan) if across_a_border else np.nan) - elasticity

    gaps, bite, step = [gap(0.0)], 0.0, STEP
    if np.isnan(gaps[0]):
        reason = "No bite can be fitted: no low-wage worker in the zone commutes across the edge of the rise."
        return Calibration(elasticity, None, reason)
    while bite < 1 and step >= FINEST_STEP:
        ahead = min(round(bite + step, 10), 1.0)
        try:
            gaps.append(gap(ahead))
        except ConvergenceError:
            step /= 2
            continue
        if gaps[-2] * gaps[-1] <= 0 or elasticity == 0:
            return Calibration(elasticity, float(brentq(gap, bite, ahead, xtol=1e-10)) if elasticity else 0.0)
        bite = ahead
    beyond = "" if bite == 1 else " Beyond that no equilibrium was found."
    reason = (
        f"No bite fits an in-commuting elasticity of {elasticity:g}: for bites from 0 to {bite:.2g} the model's lies "
        f"between {min(gaps) + elasticity:z.2f} and {max(gaps) + elasticity:z.2f}.{beyond}"
    )
    return Calibration(elasticity, None, reason)
