"""`model: careers` in `spatialmw solve`."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from spatialmw.careers.model.counterfactual import apply_shocks, equalize
from spatialmw.careers.model.economy import Economy
from spatialmw.careers.model.outcomes import outcomes, welfare
from spatialmw.careers.model.presets import preset, sources
from spatialmw.careers.model.simulate import simulate
from spatialmw.careers.model.solve import solve
from spatialmw.careers.report.page import scenario_digest, scenario_page
from spatialmw.careers.settings import CareersScenario
from spatialmw.data.results import Results
from spatialmw.notes import Note, notes_to_records

SCENARIO, page, digest = CareersScenario, scenario_page, scenario_digest


def results(scenario: CareersScenario) -> Results:
    given = preset(scenario.preset).replace(**scenario.parameters)
    before = given.replace(reach=0) if scenario.mobility == "restricted" else given
    after = apply_shocks(equalize(before, scenario.equalize), scenario.shocks)
    solutions = [solve(economy, solver=scenario.solver) for economy in (before, after)]
    tables, wages = [], []
    for solution in solutions:
        panel = simulate(solution, scenario.careers, scenario.seed)
        tables.append(outcomes(panel, solution.economy))
        wages.append(panel.means(panel.wages))
    changes = tables[0].rename(columns={"value": "baseline"}).assign(counterfactual=tables[1]["value"])
    parameters = _parameters(scenario, before, after)
    notes = [
        Note("assumed", f"{row.term} is not the printed value ({row.source}).")
        for row in parameters.itertuples()
        if row.source not in ("printed", "normalised", "set in the scenario")
    ]
    records = [asdict(solution.convergence) for solution in solutions]
    summary = {
        **scenario.model_dump(include={"model", "title", "simulated", "preset", "mobility", "careers", "seed"}),
        "converged": True,
        **{name: max(record[name] for record in records) for name in ("iterations", "residual")},
        "welfare": welfare(*solutions),
        "parameters": before.record(),
        "equalize": list(scenario.equalize),
        "shocks": [shock.model_dump(mode="json", exclude_none=True) for shock in scenario.shocks],
        "notes": notes_to_records(notes),
    }
    by_year = wages[0].rename(columns={"mean": "baseline"}).assign(counterfactual=wages[1]["mean"])
    return Results(summary, {"changes": changes, "parameters": parameters, "wages": by_year})


def _parameters(scenario: CareersScenario, before: Economy, after: Economy) -> pd.DataFrame:
    own = before.vector() != preset(scenario.preset).vector()
    table = before.tidy().rename(columns={"value": "baseline"})
    source = np.where(own, "set in the scenario", sources(scenario.preset))
    return table.assign(counterfactual=after.vector(), source=source)
