"""Intervals for a counterfactual's totals, from draws of ε and of the flows.

A draw takes ε from Student's t around its estimate, cut off at one, and each flow from a gamma distribution with the
mean and variance of a Poisson count (the Bayesian bootstrap, which empties no flow). Job chances, wages and benefits
stay as they are. The baseline is then rebuilt and the shocks are solved again.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spatialmw.city.model.counterfactual import Counterfactual
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.invert import required_epsilon
from spatialmw.city.model.sensitivity import elasticities
from spatialmw.city.model.solve import Baseline, baseline_state, solve_changes, solve_from
from spatialmw.city.model.welfare import welfare_ratios
from spatialmw.city.settings.parameters import Parameters, Shock
from spatialmw.city.settings.policy import Uncertainty
from spatialmw.config.solver import Solver
from spatialmw.errors import ConvergenceError
from spatialmw.numerics.arrays import Floats, Mask, divide

KEYS = ["area", "group", "variable", "measure"]
WELFARE = {"search": "welfare", "employed": "welfare_employed", "unemployed": "welfare_unemployed"}
Key = tuple[str, str, str, str]


@dataclass(frozen=True)
class Intervals:
    keys: tuple[Key, ...]
    estimate: Floats
    lower: Floats
    upper: Floats
    unsolved: int  # draws

    def tidy(self) -> pd.DataFrame:
        """area, group, variable, measure (change, percent or elasticity), estimate, lower, upper."""
        return pd.DataFrame(self.keys, columns=KEYS).assign(estimate=self.estimate, lower=self.lower, upper=self.upper)


def intervals(
    economy: Economy,
    parameters: Parameters,
    shocks: Sequence[Shock],
    settings: Uncertainty | None = None,
    *,
    degrees: float = np.inf,
    baseline: Baseline = "observed",
    solver: Solver | None = None,
) -> Intervals:
    """`degrees` of freedom go with `settings.epsilon_std_error`; without that error, ε is held fixed.

    A draw that does not solve may lie beyond either end, so it counts against both. With too many, the ends are NaN.
    """
    settings = settings or Uncertainty()
    point = solve_changes(economy, parameters, shocks, baseline=baseline, solver=solver)
    estimate = headlines(point, point.policy.treated)
    rng, observed = np.random.default_rng(settings.seed), economy.observed
    sampled = observed.employed * settings.sampled_share
    rows = []
    for epsilon in _epsilons(required_epsilon(parameters), settings, degrees, rng):
        redrawn = replace(observed, seekers=observed.seekers * divide(rng.gamma(sampled), sampled))
        earlier = economy.earlier if baseline == "pooled" else None
        if earlier:
            # Most workers keep their jobs, so the earlier years are taken for one sample and not for several.
            share = settings.sampled_share / len(earlier.years)
            earlier = replace(earlier, workers=rng.gamma(earlier.workers * share) / share)
        with suppress(ConvergenceError):
            drawn = replace(economy, observed=redrawn, earlier=earlier)
            before = baseline_state(drawn, parameters.replace(epsilon=epsilon), baseline)
            again = solve_from(before, economy.places, economy.groups, shocks, solver or Solver(), near=point)
            found = headlines(again, point.policy.treated)
            rows.append([found.get(key, np.nan) for key in estimate])

    unsolved = settings.draws - len(rows)
    rank = (settings.draws + 1) * (1 - settings.level) / 2 - unsolved
    lower = upper = np.full(len(estimate), np.nan)
    if rank >= 1:
        tail = (rank - 1) / (len(rows) - 1)
        lower, upper = np.quantile(rows, [tail, 1 - tail], axis=0)
    return Intervals(tuple(estimate), np.array(list(estimate.values())), lower, upper, unsolved)


def _epsilons(estimate: float, settings: Uncertainty, degrees: float, rng: np.random.Generator) -> Floats:
    from scipy.special import stdtr, stdtrit

    # One draw from each equal slice of probability steadies the ends where ε drives them.
    slices = (np.arange(settings.draws) + rng.random(settings.draws)) / settings.draws
    if not (error := settings.epsilon_std_error):
        return np.full(settings.draws, estimate)
    below_one = stdtr(degrees, (1 - estimate) / error)
    return estimate + error * stdtrit(degrees, below_one + (1 - below_one) * slices)


def headlines(result: Counterfactual, treated: Mask) -> dict[Key, float]:
    """Every total's change and percent change, welfare's percent change, and the low group's elasticities."""
    groups, found = [*result.groups, "all"], {}
    for area, inside in {"treated": treated, "rest": ~treated, "zone": np.ones_like(treated)}.items():
        if not inside.any():
            continue
        old, new = (result.area_totals(state, inside) for state in result.allocations.values())
        before, after = (np.concatenate(list(totals.values())) for totals in (old, new))
        change = after - before
        values = {"change": iter(change.tolist()), "percent": iter((100 * divide(change, before, np.nan)).tolist())}
        for variable, was in old.items():
            for measure, own in values.items():
                for group in groups[-len(was) :]:
                    found[area, group, variable, measure] = next(own)
    for name, ratios in welfare_ratios(result.before, result.after).items():
        overall = np.average(ratios, weights=result.before.markets.total_seekers)
        for group, ratio in zip(groups, [*ratios, overall], strict=True):
            found["zone", group, WELFARE[name], "percent"] = 100 * (ratio - 1)
    return found | {("treated", "low", name, "elasticity"): value for name, value in elasticities(result).items()}
