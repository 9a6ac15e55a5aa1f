"""One city's outcomes over a range of minimum wages, going alone and acting with its neighbours."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from spatialmw.city.model.counterfactual import Counterfactual
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.sensitivity import status_of
from spatialmw.city.model.solve import Baseline, baseline_state, solve_from
from spatialmw.city.settings.parameters import Parameters, Shock
from spatialmw.config.solver import Solver
from spatialmw.errors import ConvergenceError, InputError
from spatialmw.numerics.arrays import Floats, Mask, divide

LEVELS, LARGEST_RISE = 11, 0.5
COLUMNS = ["acting", "level", "group", "status", "bite", "welfare", "jobs", "earnings", "zone_jobs", "jobs_change"]
BiteOfRise = Callable[[Mask, float], Floats]  # the locations that rise, and their new minimum → the bite in each


def policy_curve(
    economy: Economy,
    parameters: Parameters,
    city: Sequence[str],
    neighbours: Sequence[str] | None = None,
    levels: Sequence[float] | None = None,
    *,
    bite: BiteOfRise | None = None,
    baseline: Baseline = "observed",
    solver: Solver | None = None,
) -> pd.DataFrame:
    """A row for each way of acting (`alone` or `together`), level and group.

    jobs and earnings are those of the city's workplaces, welfare and zone_jobs the zone's, all as new over old.
    `neighbours` default to the rest of the zone, and `levels` run from the city's minimum to half as much again.
    `bite` lets it vary with the place and the size of the rise; otherwise it is the parameters'.
    """
    places, minimum = economy.places, economy.observed.wage[0]
    own = places.select(city, "policy_curve.city")
    together = own | places.select(neighbours, "policy_curve.neighbours")
    hiring = (economy.observed.jobs[0] > 0) & (economy.groups[0] == "low")
    if not (own & hiring).any():
        raise InputError("policy_curve.city has no low-wage jobs. Name a city that has.")
    if not (together & ~own & hiring).any():
        raise InputError("policy_curve: the city has no neighbour with low-wage jobs. Set `city` to part of the zone.")
    current = minimum[own & hiring].min()
    if levels is None:
        levels = (current * np.linspace(1, 1 + LARGEST_RISE, LEVELS)).tolist()
    if max(levels) <= current:
        raise InputError(f"policy_curve.levels are all at or below the city's ${current:.2f}. Give dollars an hour.")

    before, ids, rows = baseline_state(economy, parameters, baseline), np.array(places.ids), []
    for acting, area in (("alone", own), ("together", together)):
        for level in sorted(set(levels)):
            rising = area & hiring & (minimum < level)
            bites = np.full(len(places), np.nan)
            bites[rising] = bite(rising, level) if bite and rising.any() else parameters.bite
            wage = minimum + bites * (level - minimum)
            shocks = [
                Shock(variable="wage", group="low", where=tuple(ids[wage == pay]), level=pay)
                for pay in np.unique(wage[rising])
            ]
            point = {"acting": acting, "level": level, "bite": pd.Series(bites[own]).mean()}
            try:
                result = solve_from(before, places, economy.groups, shocks, solver or Solver()).sound()
                outcomes = {"status": "solved", **_outcomes(result, own)}
            except ConvergenceError as error:
                outcomes = {"status": status_of(error)}
            rows.append(pd.DataFrame({"group": [*economy.groups, "all"], **point, **outcomes}))
    return pd.concat(rows, ignore_index=True).reindex(columns=[*COLUMNS, "largest_markup"])


def _outcomes(result: Counterfactual, city: Mask) -> dict[str, Floats | float]:
    states = result.allocations.values()
    old, new = (result.area_totals(state, city) for state in states)
    zone_old, zone_new = (np.append(state.jobs.sum(axis=1), state.jobs.sum()) for state in states)
    return {
        "welfare": result.welfare()["search"].to_numpy(),
        "jobs": divide(new["employment"], old["employment"], np.nan),
        "earnings": divide(new["payroll"], old["payroll"], np.nan),
        "zone_jobs": zone_new / zone_old,
        "jobs_change": new["employment"] - old["employment"],
        "largest_markup": result.after.markup[result.allocations["counterfactual"].jobs > 0].max(),
    }
