"""The same question asked again: under other parameters, and for rises of other sizes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.city.model.counterfactual import Counterfactual
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.invert import required_epsilon
from spatialmw.city.model.solve import Baseline, baseline_state, solve_from
from spatialmw.city.model.welfare import welfare_ratios
from spatialmw.city.settings.parameters import Parameters, Shock
from spatialmw.config.solver import Solver
from spatialmw.errors import ConvergenceError, DegenerateError, NoEquilibriumError
from spatialmw.numerics.arrays import divide, log_or
from spatialmw.numerics.forks import in_forks, usable_cores

RISES = (1.0, 5.0, 10.0, 25.0, 50.0, 100.0)
BITES = (0.1, 0.25, 0.5, 0.75, 1.0)
SCALE_ELASTICITIES = (0.0, 0.5, 1.0, 2.0, 5.0, math.inf)
EPSILON_FACTORS = (0.25, 0.5, 1.0, 1.5)
BENEFIT_FACTORS = (0.5, 1.0, 1.5)
PAIRS_IN_PARALLEL = range(5_000, 250_000)  # fewer are solved before a fork starts; more would take much memory
ELASTICITIES = ("employment", "employment_probability", "job_seekers", "in_commuters", "residents")
OUTCOMES = (
    *("employment", "zone_employment", "in_commuters", "residents", "rent", "welfare", "welfare_employed"),
    *("wage", "payroll", "rest_employment", "all_employment", "employment_elasticity", "in_commuters_elasticity"),
)


def elasticities(result: Counterfactual) -> dict[str, float]:
    """Log changes of the low group's totals where the minimum moved, over its job-weighted log change."""
    rise = np.log(result.policy.minimum_wage)
    inside = rise != 0
    mean_rise = np.average(rise[inside], weights=result.allocations["baseline"].jobs[0, inside]) if inside.any() else 0
    if mean_rise == 0:
        return {}
    old, new = (result.area_totals(state, inside) for state in result.allocations.values())
    before, after = (np.array([totals[name][0] for name in ELASTICITIES]) for totals in (old, new))
    return dict(zip(ELASTICITIES, (log_or(divide(after, before), np.nan) / mean_rise).tolist(), strict=True))


def own_wage_elasticity(result: Counterfactual) -> float | None:
    """The percent change in low-wage jobs over that in their mean pay, where that pay moved."""
    old, new = result.allocations.values()
    moved = (new.wage[0] != old.wage[0]) & (old.jobs[0] > 0)
    pay = np.average((new.wage / old.wage)[0, moved], weights=old.jobs[0, moved]) if moved.any() else 1
    return None if pay == 1 else float((new.jobs[0, moved].sum() / old.jobs[0, moved].sum() - 1) / (pay - 1))


def elasticities_by_size(
    economy: Economy,
    parameters: Parameters,
    where: Sequence[str] | None = None,
    percents: Sequence[float] = RISES,
    *,
    baseline: Baseline = "observed",
    solver: Solver | None = None,
) -> pd.DataFrame:
    """percent, status and the low group's elasticities, for each rise of the minimum wage in `where`."""
    before = baseline_state(economy, parameters, baseline)
    rows, result = [], None
    for percent in percents:
        rise = Shock.model_validate({"variable": "minimum_wage", "where": where, "percent": percent})
        try:
            result = solve_from(before, economy.places, economy.groups, [rise], solver or Solver(), near=result).sound()
            rows.append({"percent": percent, "status": "solved", **elasticities(result)})
        except ConvergenceError as error:
            rows.append({"percent": percent, "status": status_of(error)})
    return pd.DataFrame(rows, columns=["percent", "status", *ELASTICITIES])


def sensitivity(
    economy: Economy,
    parameters: Parameters,
    shocks: Sequence[Shock],
    group: str,
    baseline: Baseline,
    solver: Solver,
    answer: Counterfactual | None = None,
) -> pd.DataFrame:
    """parameter, value, chosen, status and a group's outcomes, moving one assumption at a time.

    The value of `benefits` is the factor by which all the baseline's benefits are multiplied. `answer`, the
    result under the chosen values, saves solving them again.
    """
    epsilon, observed = required_epsilon(parameters), economy.observed
    replacement = divide(observed.benefit, observed.wage)[observed.jobs > 0].max()
    grids = {
        "bite": BITES if any(shock.variable == "minimum_wage" for shock in shocks) else (),
        "epsilon": tuple(factor * epsilon for factor in EPSILON_FACTORS if factor * epsilon > 1),
        "scale_elasticity": SCALE_ELASTICITIES,
        "benefits": tuple(factor for factor in BENEFIT_FACTORS if 0 < factor * replacement < 1),
    }
    own = _attempt(economy, parameters, shocks, baseline, solver, answer)
    chosen = {name: 1.0 if name == "benefits" else getattr(parameters, name) for name, grid in grids.items() if grid}

    def outwards(name: str, values: list[float]) -> dict[tuple[str, float], dict[str, Any]]:
        """From the chosen value, so that each run starts from its neighbour."""
        near, found = own, {}
        for value in values:
            if name == "benefits":
                varied = replace(economy, observed=replace(observed, benefit=value * observed.benefit)), parameters
            else:
                varied = economy, parameters.replace(**{name: value})
            near = _attempt(*varied, shocks, baseline, solver, None if isinstance(near, str) else near)
            found[name, value] = _row(near, shocks, group)
        return found

    sides = [(name, [value for value in grids[name] if value > chosen[name]]) for name in chosen]
    sides += [(name, [value for value in grids[name][::-1] if value < chosen[name]]) for name in chosen]
    runs = dict.fromkeys(chosen.items(), _row(own, shocks, group))
    workers = usable_cores() if len(observed.pairs.cost) in PAIRS_IN_PARALLEL else 1
    with in_forks([partial(outwards, *side) for side in sides], workers) as solved:
        for found in solved:
            runs |= found
    rows = [
        {"parameter": name, "value": value, "chosen": value == chosen[name]} | runs[name, value]
        for name, value in sorted(runs, key=lambda run: (list(chosen).index(run[0]), run[1]))
    ]
    return pd.DataFrame(rows, columns=["parameter", "value", "chosen", "status", *OUTCOMES])


def rerun(
    economy: Economy, parameters: Parameters, shocks: Sequence[Shock], group: str, baseline: Baseline, solver: Solver
) -> dict[str, Any]:
    """The status and, once solved, `OUTCOMES`: new over old, but for the elasticities."""
    return _row(_attempt(economy, parameters, shocks, baseline, solver, None), shocks, group)


def _attempt(
    economy: Economy,
    parameters: Parameters,
    shocks: Sequence[Shock],
    baseline: Baseline,
    solver: Solver,
    near: Counterfactual | None,
) -> Counterfactual | str:
    """The result, or the status that says why there is none."""
    try:
        before = baseline_state(economy, parameters, baseline)
        return solve_from(before, economy.places, economy.groups, shocks, solver, near=near).sound()
    except ConvergenceError as error:
        return status_of(error)


def _row(result: Counterfactual | str, shocks: Sequence[Shock], group: str) -> dict[str, Any]:
    if isinstance(result, str):
        return {"status": result}
    alone = all(shock.variable == "minimum_wage" for shock in shocks)
    found = {f"{name}_elasticity": value for name, value in elasticities(result).items()} if alone else {}
    return {"status": "solved", **_outcomes(result, group), **found}


def _outcomes(result: Counterfactual, group: str) -> dict[str, float]:
    position, treated = [*result.groups, "all"].index(group), result.policy.treated
    old, new = (result.area_totals(state, treated) for state in result.allocations.values())
    ratios = {name: divide(new[name], old[name], np.nan) for name in old}
    rows = slice(None) if group == "all" else position
    jobs_before, jobs_after = (
        np.array([state.jobs[rows].sum(), state.jobs[:, ~treated][rows].sum(), state.jobs.sum()])
        for state in result.allocations.values()
    )
    jobs = divide(jobs_after, jobs_before, np.nan)
    welfare = {
        name: np.append(values, np.average(values, weights=result.before.markets.total_seekers))[position]
        for name, values in welfare_ratios(result.before, result.after).items()
    }
    return {
        **{name: ratios[name][position] for name in ("employment", "in_commuters", "residents", "wage", "payroll")},
        **dict(zip(("zone_employment", "rest_employment", "all_employment"), jobs, strict=True)),
        "rent": ratios["rent"][0],
        "welfare": welfare["search"],
        "welfare_employed": welfare["employed"],
    }


def status_of(error: ConvergenceError) -> str:
    if isinstance(error, DegenerateError):
        return "degenerate"
    return "no equilibrium" if isinstance(error, NoEquilibriumError) else "not converged"
