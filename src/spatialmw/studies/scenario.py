"""`spatialmw solve`: a scenario's own tables in, a solution out."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from spatialmw.city.economy import build_economy
from spatialmw.city.estimate import estimate_epsilon
from spatialmw.config.scenario import load_scenario
from spatialmw.data.city_tables import read_city_tables
from spatialmw.errors import InputError
from spatialmw.report.city.page import scenario_digest, scenario_page
from spatialmw.studies.city.analysis import Question, analyse
from spatialmw.studies.city.zone_economy import with_estimate
from spatialmw.studies.solution import Solution


def solve_scenario(source: str | PathLike[str] | Mapping[str, Any]) -> Solution:
    scenario = load_scenario(source)
    inputs = {name: file.path for name, file in scenario.data}
    frames, notes = read_city_tables(dict(scenario.data))
    economy = build_economy(**frames)
    settings = {name: getattr(scenario, name) for name in Question.model_fields}
    try:
        if scenario.parameters.epsilon is None:
            estimate = estimate_epsilon(economy).tidy().to_dict("records")[0]
            settings["parameters"], note = with_estimate(scenario.parameters, estimate)
            notes.append(note)
        results = analyse(economy, Question(**settings), notes)
    except InputError as error:
        raise type(error)(f"{'scenario' if isinstance(source, Mapping) else source}: {error}") from None
    if not isinstance(source, Mapping):
        inputs["config"] = Path(source)
    results = results.made_from(inputs)
    return Solution(results, scenario.report, scenario_page, scenario_digest)
