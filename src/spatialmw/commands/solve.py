"""`spatialmw solve`: find the scenario's model, and hand the scenario to it.

Each model has a module `steps/scenario.py` with `SCENARIO`, its settings class, and the functions
`results(scenario)`, `page(results, report_settings)` and `digest(results)`. Only the one in use is imported.
Where the report needs work of its own, `results` also takes `report`.
"""

from collections.abc import Mapping
from dataclasses import replace
from inspect import signature
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Any

from spatialmw.commands.solution import Solution
from spatialmw.config.loading import encoding_notes, read_yaml, validate
from spatialmw.config.scenario import Scenario
from spatialmw.errors import InputError, did_you_mean
from spatialmw.notes import notes_to_records
from spatialmw.numerics.forks import in_forks, usable_cores
from spatialmw.parts import PARTS
from spatialmw.report.render import load_libraries

MODELS = tuple(name for name, part in PARTS.items() if part.solves)
Source = str | PathLike[str] | Mapping[str, Any]


def _label(source: Source) -> str:
    return "scenario" if isinstance(source, Mapping) else str(source)


def model_of(content: Mapping[str, Any], label: object) -> ModuleType:
    model = str(content["model"]).lower() if content.get("model") else None
    if model not in MODELS:
        problem = (
            "'model' is missing." if model is None else f"unknown model '{model}'.{did_you_mean(str(model), MODELS)}"
        )
        raise InputError(f"{label}: {problem} Set `model:` to one of {', '.join(MODELS)}.")
    return PARTS[model].module("steps.scenario")


def load_scenario(source: Source) -> Scenario:
    """Table paths are relative to the file, or to the working folder for a mapping."""
    content = source if isinstance(source, Mapping) else read_yaml(Path(source))
    scenario: Scenario = validate(model_of(content, _label(source)).SCENARIO, content, _label(source))
    return scenario if isinstance(source, Mapping) else scenario.under(Path(source).parent)


def solve_scenario(source: Source, report: bool = True, hurry: bool = False) -> Solution:
    """With `hurry`, another process solves while this one loads what the report will need."""
    scenario = load_scenario(source)
    model = model_of(dict(scenario), _label(source))
    inputs = {name: file.path for name, file in scenario.files().items()}
    options = {"report": report} if "report" in signature(model.results).parameters else {}
    cores = usable_cores() if report and hurry else 1
    try:
        with in_forks([lambda: model.results(scenario, **options)], cores) as solving:
            if cores > 1:
                load_libraries()
            results = next(solving)
    except InputError as error:
        if any(str(path) in str(error) for path in inputs.values()):
            raise
        raise type(error)(f"{_label(source)}: {error}") from None
    if not isinstance(source, Mapping):
        inputs["config"] = Path(source)
        notes = [*notes_to_records(encoding_notes(Path(source))), *results.summary.get("notes", ())]
        results = replace(results, summary=results.summary | {"notes": notes})
    return Solution(results.made_from(inputs), scenario.report, model.page if report else None, model.digest)
