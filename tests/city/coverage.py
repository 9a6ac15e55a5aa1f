"""How often intervals from one sample of an economy hold its true counterfactual."""

import pandas as pd

from spatialmw.city import Parameters, Shock, Uncertainty, build_economy, estimate_epsilon, intervals
from tests.city.slow_solver import solve_slowly
from tests.city.zones import make_zone

RISE = [Shock(variable="minimum_wage", where=["44001"], percent=5)]


def truth_of(zone):
    """Percent changes for the first location's low group, from the exact flows and the slow solver."""
    wage = zone.wage.copy()
    wage[0, 0] *= 1.05
    old, new = solve_slowly(zone), solve_slowly(zone, wage=wage)
    names = ("employment", "job_seekers", "in_commuters", "residents")
    ratios = {("treated", "low", name): new[name][0, 0] / old[name][0, 0] for name in names}
    ratios["treated", "all", "rent"] = new["rent"].ravel()[0]
    ratios["zone", "low", "welfare"] = new["welfare"][0, 0]
    return {(*key, "percent"): 100 * (ratio - 1) for key, ratio in ratios.items()}


def coverage(economies, draws, size=8):
    """A row for each economy, a column for each variable: whether the 90% interval holds the truth."""
    rows = []
    for seed in range(economies):
        epsilon = 6 + seed % 7
        sample = build_economy(**make_zone(size, seed, epsilon, sample=True).tables)
        fit = estimate_epsilon(sample, jackknife=True)
        settings = Uncertainty(draws=draws, seed=seed, epsilon_std_error=fit.covariance[0, 0] ** 0.5)
        found = intervals(sample, Parameters(epsilon=fit.coefficients[0]), RISE, settings, degrees=fit.degrees)
        ends = dict(zip(found.keys, zip(found.lower, found.upper, strict=True), strict=True))
        truth = truth_of(make_zone(size, seed, epsilon))
        rows.append({key[2]: ends[key][0] <= true <= ends[key][1] for key, true in truth.items()})
    return pd.DataFrame(rows)
