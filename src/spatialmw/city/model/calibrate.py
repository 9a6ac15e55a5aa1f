"""The bite at which the model gives a border regression's elasticity.

The regression compares people of one residence who work on either side of a border, on trips within a narrow band
along it. The model's counterpart is, for the residences outside the area of the rise,

    (Δlog low-wage flows into the area − Δlog their flows elsewhere) / Δlog minimum wage

weighted by in-commuters, with no trip taken to be longer than the band is wide. Long trips respond quite differently:
worse job chances spare a seeker more of their cost. The contrast is zero at no bite, and the search walks up to a bite
of one and takes the first crossing.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.city.model.counterfactual import Counterfactual
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.pairs import commuting_cost
from spatialmw.city.model.solve import Baseline, solve_changes
from spatialmw.city.settings.parameters import Parameters, Shock
from spatialmw.city.settings.policy import PUBLISHED_BORDER_ELASTICITY
from spatialmw.config.solver import Solver
from spatialmw.errors import ConvergenceError
from spatialmw.numerics.arrays import Floats, divide, log_or
from spatialmw.numerics.roots import increasing_roots

STEP, FINEST_STEP = 0.05, 0.005
BAND_KM = 11.0  # of the regression in Pérez Pérez (2022)


@dataclass(frozen=True)
class Calibration:
    elasticity: float
    bite: float | None
    reason: str = ""  # why no bite fits

    def tidy(self) -> pd.DataFrame:
        return pd.DataFrame([vars(self)])


def border_contrast(result: Counterfactual, band_km: float = BAND_KM) -> float:
    """NaN unless some residence outside the rise has low-wage workers on both sides of its edge."""
    old, new = result.allocations.values()
    pairs, rise = old.pairs, np.log(result.policy.minimum_wage)
    growth = log_or(divide(new.employed[0], old.employed[0]), 0.0)
    for state, sign in ((new, 1), (old, -1)):
        cost, chance = state.pairs.cost, state.pair_probability[0]
        short = np.minimum(cost, commuting_cost(np.array(band_km)))
        growth += sign * result.before.markets.epsilon * (np.log1p(chance * cost) - np.log1p(chance * short))
    inside = rise[pairs.workplace] != 0
    sides = np.array([inside, ~inside]) * old.employed[0] * (rise[pairs.residence] == 0)
    workers = pairs.by_residence(sides)
    weight = workers[0] * (workers[1] > 0)
    crossing, staying = divide(pairs.by_residence(sides * growth), workers)
    mean_rise = weight @ divide(pairs.by_residence(sides * rise[pairs.workplace]), workers)[0]
    return float(weight @ (crossing - staying) / mean_rise) if mean_rise else np.nan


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
    rises = [shock for shock in shocks if shock.variable == "minimum_wage"]

    def gap(bite: float) -> float:
        result = solve_changes(economy, parameters.replace(bite=bite), rises, baseline=baseline, solver=solver)
        return border_contrast(result) - elasticity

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
            return Calibration(elasticity, _crossing(gap, bite, ahead, *gaps[-2:]) if elasticity else 0.0)
        bite = ahead
    beyond = "" if bite == 1 else " Beyond that no equilibrium was found."
    reason = (
        f"No bite fits a border elasticity of {elasticity:g}: for bites from 0 to {bite:.2g} the model's lies "
        f"between {min(gaps) + elasticity:z.2f} and {max(gaps) + elasticity:z.2f}.{beyond}"
    )
    return Calibration(elasticity, None, reason)


def _crossing(gap: Callable[[float], float], low: float, high: float, at_low: float, at_high: float) -> float:
    """By secant steps. Importing scipy.optimize would take longer than the whole search."""
    sign, tried = np.sign(at_high - at_low), [(low, at_low)]

    def secant(point: Floats) -> tuple[Floats, Floats]:
        bite, (before, was) = float(point[0]), tried[-1]
        if abs(bite - before) < 1e-10:
            return np.zeros(1), np.ones(1)
        tried.append((bite, now := gap(bite)))
        return sign * np.array([now]), sign * np.array([(now - was) / (bite - before)])

    start = low + (high - low) * at_low / (at_low - at_high)
    return float(increasing_roots(secant, np.array([low]), np.array([high]), np.array([start]), "Fitting bite")[0])
