"""One counterfactual of the skills model, with its checks, as stored results."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.config.solver import Solver
from spatialmw.data.results import Results
from spatialmw.notes import Note, notes_to_records
from spatialmw.skills.model.counterfactual import Counterfactual, solve_changes
from spatialmw.skills.model.invert import Inversion
from spatialmw.skills.model.sensitivity import sensitivity
from spatialmw.skills.model.stability import check_starts, is_stable
from spatialmw.skills.settings import Shock

SAME_WITHIN = 1e4  # tolerances: two solutions closer than this are one equilibrium
SCALES = {"margin": "d − 1, the part that is lost on the way", "factor": "d itself", "power": "log d"}


def answer(
    inversion: Inversion, shocks: Sequence[Shock], starts: int, solver: Solver, notes: Sequence[Note], **summary: Any
) -> Results:
    result = solve_changes(inversion, shocks, solver)
    gaps = check_starts(result.fundamentals, result.after, starts, solver)
    notes = [*notes, *_start_notes(gaps, solver)]
    if not (is_stable(inversion.fundamentals, result.before) and is_stable(result.fundamentals, result.after)):
        text = "The equilibrium is unstable, so its responses may have the wrong sign. Lower alpha, phi or eta_high."
        notes.append(Note("warning", text))
    for shock in shocks:
        if shock.variable == "trade_cost" and np.isinf(shock.percent):
            text = "A place that cannot trade keeps its mean wage, as numeraire. Compare real wages, not nominal ones."
            notes.append(Note("assumed", text))
        elif shock.variable == "trade_cost":
            notes.append(Note("assumed", f"A percent change in an iceberg cost d applies to {SCALES[shock.scale]}."))
    summary |= {
        "model": "skills",
        "converged": True,
        "iterations": result.after.convergence.iterations,
        "residual": result.after.convergence.residual,
        "welfare": result.welfare,
        "herfindahl": {"baseline": result.before.herfindahl, "counterfactual": result.after.herfindahl},
        "start_gaps": gaps.tolist(),
        "parameters": inversion.fundamentals.parameters.model_dump(),
        "shocks": [shock.model_dump(exclude_none=True) for shock in shocks],
        "solver": solver.model_dump(),
        "notes": notes_to_records(notes),
    }
    tables = {"changes": result.tidy(), "averages": result.averages(), "places": place_changes(inversion, result)}
    return Results(summary, tables | {"sensitivity": sensitivity(inversion, shocks, solver)})


def place_changes(inversion: Inversion, result: Counterfactual) -> pd.DataFrame:
    """What the maps show, in percent."""
    places, before, after = inversion.economy.places, result.before, result.after
    (high, low), wages = after.workers / before.workers, after.wages / before.wages
    ratios = {"population": after.workers.sum(axis=0) / before.workers.sum(axis=0), "high": high, "low": low}
    ratios |= {"premium": wages[0] / wages[1], "rent": after.rent / before.rent}
    known = {"id": places.ids, "name": places.names, "lat": places.lat, "lon": places.lon}
    frame = pd.DataFrame(known | {"size": inversion.economy.population, "treated": result.treated})
    return frame.assign(**{name: 100 * (ratio - 1) for name, ratio in ratios.items()})


def _start_notes(gaps: np.ndarray, solver: Solver) -> list[Note]:
    counts = {
        "Some other starting points led to another equilibrium. The one shown was reached from the data.": (
            gaps > min(max(SAME_WITHIN * solver.tolerance, 1e-6), 0.5)
        ).sum(),
        "Some other starting points did not converge, so they say nothing on uniqueness.": np.isnan(gaps).sum(),
    }
    return [Note("warning", text, int(count), "starts") for text, count in counts.items() if count]
