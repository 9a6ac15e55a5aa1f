"""One national scenario solved, with everything that its report shows."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.city.model.bite import COLUMNS, OPTIONAL_COLUMNS, low_wage_workers
from spatialmw.city.model.counterfactual import Counterfactual
from spatialmw.city.model.economy import Economy, build_economy
from spatialmw.city.model.sensitivity import status_of
from spatialmw.city.model.shocks import combine_shocks
from spatialmw.city.model.solve import baseline_state, solve_changes
from spatialmw.city.national.settings import NationalScenario, Ranges, Survey
from spatialmw.city.settings.parameters import Parameters, Shock
from spatialmw.city.steps.answer import strain_warnings
from spatialmw.city.steps.zone_scenario import located
from spatialmw.config.base import Settings
from spatialmw.config.solver import Solver
from spatialmw.data.results import Results
from spatialmw.data.storage import read_json, read_parquet
from spatialmw.data.workers import read_workers
from spatialmw.errors import ConvergenceError, InputError
from spatialmw.notes import Note, notes_to_records
from spatialmw.numerics.arrays import Floats, divide
from spatialmw.places import id_key

OUTCOMES = ("low_wage", "low_jobs", "low_payroll", "all_jobs", "welfare")


class NationalQuestion(Settings):
    scenario: NationalScenario
    year: int
    survey: Survey | None
    parameters: Parameters
    ranges: Ranges
    solver: Solver


def solve_nation(folder: Path, question: NationalQuestion) -> Results:
    files = {name: folder / f"{name}.parquet" for name in ("flows", "locations", "labor")}
    frames = {name: read_parquet(path) for name, path in files.items()}
    economy, counties = build_economy(**frames), frames["locations"]
    parameters, shocks = question.parameters, located(question.scenario.shocks, counties)
    record = read_json(folder / "tables.json")
    shocks = _part_by_part(shocks, record.get("local_minimums", {}))
    markets = baseline_state(economy, parameters, "observed").markets
    rise = combine_shocks(shocks, markets, economy.places, economy.groups, np.zeros(len(counties))).minimum_wage
    if (rise == 1).all():
        raise InputError("the shocks change no county's minimum wage. Give a level above the current one.")
    bite, notes = _bite(question, economy, counties["state"], rise)
    result = solve_changes(economy, parameters, shocks, solver=question.solver, bite=bite)
    if result.degenerate:
        text = (
            f"Do not rely on this result: {result.perverse_share:.0%} of a group search where benefits exceed "
            "the wage net of commuting, so that worse job chances attract them. Lower longest_commute_km or benefits."
        )
        notes.append(Note("warning", text))

    by_county = _by_county(result, counties, bite)
    tables = {
        "changes": result.tidy(),
        "totals": result.totals(),
        "welfare": result.welfare(),
        "counties": by_county,
        "states": _by_state(by_county),
        "range": _range(economy, question, shocks, bite, result),
    }
    welfare = tables["welfare"].set_index("group")
    summary: dict[str, Any] = {
        "model": "city",
        "title": question.scenario.title,
        "simulated": False,
        "approximation": record["approximation"],
        "converged": True,
        "iterations": result.convergence.iterations,
        "residual": result.convergence.residual,
        "locations": len(counties),
        "pairs": len(markets.pairs.cost),
        "welfare": welfare["search"].to_dict(),
        "welfare_employed": welfare["employed"].to_dict(),
        "welfare_unemployed": welfare["unemployed"].to_dict(),
        "outcomes": _outcomes(result),
        "parameters": parameters.model_dump() | ({"bite": None} if question.survey else {}),
        "shocks": [shock.model_dump(exclude_none=True) for shock in question.scenario.shocks],
        "solver": question.solver.model_dump(),
        "notes": notes_to_records([*notes, *economy.notes, *strain_warnings(economy, result)]),
    }
    return Results(summary, tables).made_from(
        files | ({"survey": question.survey.workers.path} if question.survey else {})
    )


def _part_by_part(shocks: tuple[Shock, ...], parts: dict[str, list[list[float]]]) -> tuple[Shock, ...]:
    """The shocks, and a last level for each county whose `parts`, as shares and minimums, start from different rates.

    A floor raises the parts that are below it, even where the county's mean is above it.
    """
    if all(shock.level is None for shock in shocks):
        return shocks
    levels = []
    for county, own in parts.items():
        shares, minimums = np.array(own).T
        before = minimums
        for shock in shocks:
            if shock.where is None or id_key(county) in map(id_key, shock.where):
                minimums = np.maximum(minimums * (1 + (shock.percent or 0) / 100), shock.level or 0)
        if (minimums > before).any():
            levels.append(Shock(variable="minimum_wage", where=(county,), level=float(shares @ minimums)))
    return (*shocks, *levels)


def _bite(question: NationalQuestion, economy: Economy, states: pd.Series, rise: Floats) -> tuple[Floats, list[Note]]:
    """Each county's own rise, applied to the wages of its state's low group."""
    if question.survey is None:
        return np.full(len(states), question.parameters.bite), []
    jobs = pd.DataFrame(economy.observed.jobs.T).groupby(states.to_numpy()).sum()
    shares = (jobs[0] / jobs.sum(axis=1)).to_dict()
    workers, notes = read_workers(question.survey.workers, COLUMNS, OPTIONAL_COLUMNS)
    low = low_wage_workers(workers, shares, question.year, question.survey.wage_growth)
    minimum = economy.observed.wage[0]
    return low.bite(states.tolist(), minimum, minimum * rise), [*notes, *low.notes]


def _by_county(result: Counterfactual, counties: pd.DataFrame, bite: Floats) -> pd.DataFrame:
    """The low group's counts before and after, and new over old wages and rents."""
    old, new = result.allocations.values()
    treated = result.policy.treated
    return counties[["id", "name", "postal"]].assign(
        minimum=old.wage[0],
        new_minimum=old.wage[0] * result.policy.minimum_wage,
        bite=np.where(treated, bite, np.nan),
        wage=new.wage[0] / old.wage[0],
        jobs=old.jobs[0],
        new_jobs=new.jobs[0],
        residents=old.pairs.by_residence(old.seekers)[0],
        new_residents=new.pairs.by_residence(new.seekers)[0],
        rent=divide(new.residents_income, old.residents_income, np.nan),
    )


def _by_state(counties: pd.DataFrame) -> pd.DataFrame:
    """Counts are summed, and the rest averaged by baseline low-wage jobs."""
    states, jobs = counties["postal"].rename("state"), counties["jobs"]
    table = counties[["jobs", "new_jobs", "residents", "new_residents"]].groupby(states).sum()
    for name in ("minimum", "new_minimum", "bite", "wage"):
        weight = jobs.where(counties[name].notna())
        table[name] = (counties[name] * weight).groupby(states).sum(min_count=1) / weight.groupby(states).sum()
    return table.reset_index()


def _outcomes(result: Counterfactual) -> dict[str, float]:
    """New over old, for the whole economy."""
    old, new = result.allocations.values()
    values = (
        np.average(new.wage[0] / old.wage[0], weights=old.jobs[0]),
        new.jobs[0].sum() / old.jobs[0].sum(),
        # Weighed by jobs, since the baseline wage is the minimum and not the group's mean.
        np.sum(new.jobs[0] * new.wage[0] / old.wage[0]) / old.jobs[0].sum(),
        new.jobs.sum() / old.jobs.sum(),
        np.exp(result.after.log_search_utility - result.before.log_search_utility)[0],
    )
    return dict(zip(OUTCOMES, map(float, values), strict=True))


def _range(
    economy: Economy, question: NationalQuestion, shocks: tuple[Shock, ...], bite: Floats, chosen: Counterfactual
) -> pd.DataFrame:
    """parameter, value, chosen, status and the outcomes, moving one parameter at a time."""
    rows = []
    for name, grid in question.ranges:
        own = 1.0 if name == "bite_factor" else getattr(question.parameters, name)
        for value in sorted({*grid, own}) if grid else ():
            row = {"parameter": name, "value": value, "chosen": value == own}
            parameters = question.parameters if name == "bite_factor" else question.parameters.replace(**{name: value})
            scaled = bite * value if name == "bite_factor" else bite
            solve = partial(solve_changes, economy, parameters, shocks, solver=question.solver, bite=scaled)
            rows.append(row | ({"status": "solved", **_outcomes(chosen)} if value == own else _attempt(solve)))
    return pd.DataFrame(rows, columns=["parameter", "value", "chosen", "status", *OUTCOMES])


def _attempt(solve: Callable[[], Counterfactual]) -> dict[str, Any]:
    try:
        result = solve().sound()
    except ConvergenceError as error:
        return {"status": status_of(error)}
    return {"status": "solved", **_outcomes(result)}
