"""One scenario solved, with everything that its report shows."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.city.model.counterfactual import Counterfactual
from spatialmw.city.model.decompose import decompose
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.pairs import MOST_LOCATIONS
from spatialmw.city.model.sensitivity import elasticities, elasticities_by_size, own_wage_elasticity, sensitivity
from spatialmw.city.model.solve import solve_changes
from spatialmw.city.settings.parameters import Shock
from spatialmw.city.settings.policy import STRAINED_MARKUP, Evidence
from spatialmw.city.steps.policy import PolicyAnalysis
from spatialmw.city.steps.question import Question
from spatialmw.data.results import Results
from spatialmw.errors import NoEquilibriumError, list_some
from spatialmw.notes import Note, notes_to_records

SPARSE_SHARE = 0.3


def analyse(
    economy: Economy,
    question: Question,
    notes: list[Note],
    jackknife: Mapping[str, Any] | None = None,
    report: bool = True,
) -> Results:
    """`jackknife` has the standard error of ε and its clusters, where ε was estimated.

    Without `report`, the reruns that only the report shows are skipped.
    """
    extras = PolicyAnalysis(economy, question)
    if question.evidence or question.bite_from:
        extras.weigh_evidence(question.evidence or Evidence())
        question = extras.question
    parameters, shocks, baseline, solver = (question.parameters, question.shocks, question.baseline, question.solver)
    result = solve_changes(economy, parameters, shocks, baseline=baseline, solver=solver)
    places, group = economy.places, _focus_group(shocks, economy.groups)
    ids = np.array(places.ids)
    locations = {
        "id": ids,
        "name": places.names,
        "lat": places.lat,
        "lon": places.lon,
        "treated": result.policy.treated,
    }
    minimum = economy.observed.wage[0]
    tables = {
        "changes": result.tidy(),
        "totals": result.totals(),
        "welfare": result.welfare(),
        "locations": pd.DataFrame(locations).assign(minimum=minimum, new_minimum=minimum * result.policy.minimum_wage),
    }
    notes = [*notes, *economy.notes, *strain_warnings(economy, result), *_cautions(economy, question)]
    if (report or question.uncertainty) and result.policy.treated.any():
        tables["sensitivity"] = sensitivity(economy, parameters, shocks, group, baseline, solver, result)
    if report and (where := ids[result.policy.minimum_wage != 1].tolist()):
        tables["by_size"] = elasticities_by_size(economy, parameters, where, baseline=baseline, solver=solver)
        try:
            tables["decomposition"] = decompose(economy, parameters, where, baseline=baseline)
        except NoEquilibriumError as error:
            notes.append(Note("warning", f"The elasticity is not decomposed. {error}"))
    if question.uncertainty and result.policy.treated.any():
        extras.draw_intervals(question.uncertainty, jackknife)
    if question.policy_curve:
        extras.trace_curve(question.policy_curve)

    welfare = tables["welfare"].set_index("group")
    summary: dict[str, Any] = {
        "model": "city",
        "title": question.title,
        "simulated": question.simulated,
        "converged": True,
        "iterations": result.convergence.iterations,
        "residual": result.convergence.residual,
        "welfare": welfare["search"].to_dict(),
        "welfare_employed": welfare["employed"].to_dict(),
        "welfare_unemployed": welfare["unemployed"].to_dict(),
        "elasticities": elasticities(result) if _only_minimum_wage(shocks) else {},
        "own_wage_elasticity": own_wage_elasticity(result) if _only_low_wage(shocks) else None,
        "focus_group": group,
        "baseline": baseline,
        "parameters": parameters.model_dump(),
        "shocks": [shock.model_dump(exclude_none=True) for shock in shocks],
        "solver": solver.model_dump(),
        **extras.summary,
        "notes": notes_to_records([*notes, *extras.notes]),
    }
    return Results(summary, tables | extras.tables)


def _only_minimum_wage(shocks: tuple[Shock, ...]) -> bool:
    return all(shock.variable == "minimum_wage" for shock in shocks)


def _only_low_wage(shocks: tuple[Shock, ...]) -> bool:
    return all(shock.variable == "minimum_wage" or (shock.variable, shock.group) == ("wage", "low") for shock in shocks)


def _focus_group(shocks: tuple[Shock, ...], groups: tuple[str, ...]) -> str:
    """The group that the report leads with."""
    if any(shock.variable == "minimum_wage" for shock in shocks):
        return "low"
    named = {shock.group for shock in shocks}
    return str(named.pop()) if len(named) == 1 and named <= set(groups) else "all"


def strain_warnings(economy: Economy, result: Counterfactual) -> list[Note]:
    """Where a shock takes the model further than it should go."""
    texts = []
    old, new = result.allocations.values()
    if economy.groups[:2] == ("low", "mid"):
        floor = old.wage[0] * result.policy.minimum_wage
        overtaken = (result.policy.minimum_wage > 1) & (floor > new.wage[1]) & (old.jobs[1] > 0)
        if overtaken.any():
            texts.append(
                f"The new minimum exceeds the mid wage in {list_some(np.array(economy.places.names)[overtaken])}, "
                "yet the model raises only the low wage. Add a `wage` shock for the mid group."
            )
    if result.degenerate:
        texts.append(
            f"Do not rely on this result: {result.perverse_share:.0%} of a group search where benefits exceed "
            "the wage net of commuting, so that worse job chances attract them. Use a smaller zone or lower benefits."
        )
    markup = np.where(new.jobs > 0, result.after.markup, 0)
    if markup.max() > max(STRAINED_MARKUP, 2 * np.where(old.jobs > 0, result.before.markup, 0).max()):
        group, place = np.unravel_index(markup.argmax(), markup.shape)
        texts.append(
            f"This shock takes the model far from the data: {economy.groups[group]}-wage workers become so scarce in "
            f"{economy.places.names[place]} that recruiting costs {markup.max():.0%} of their wage. In life wages "
            "would rise or output fall. Compare the results at a higher scale elasticity."
        )
    return [Note("warning", text) for text in texts]


def _cautions(economy: Economy, question: Question) -> list[Note]:
    texts = []
    if question.parameters.scale_elasticity < 1 and any(shock.variable == "productivity" for shock in question.shocks):
        texts.append(
            "With a scale elasticity below 1, output grows by less than productivity, so higher productivity "
            "means fewer jobs. Set scale_elasticity above 1 if firms can sell what they add."
        )
    seekers, pairs = economy.observed.seekers, economy.observed.pairs
    cells = ((pairs.by_residence(seekers) > 0).sum(axis=1) * (pairs.by_workplace(seekers) > 0).sum(axis=1)).sum()
    could_pool = question.baseline == "observed" and len(economy.places) <= MOST_LOCATIONS
    if could_pool and (empty := 1 - (seekers > 0).sum() / cells) > SPARSE_SHARE:
        texts.append(
            f"{empty:.0%} of the flows are zero, and stay zero. With earlier years, try `baseline: pooled`. Among "
            "Utah's towns, pooled and observed flows foretold changes better than fitted ones."
        )
    notes = [Note("warning", text) for text in texts]
    if question.baseline == "pooled" and economy.earlier:
        years = ", ".join(map(str, economy.earlier.years))
        notes.append(Note("assumed", f"The baseline year's flows are pooled with {years}, and scaled to its totals."))
    return notes
