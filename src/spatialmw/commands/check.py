"""`spatialmw check`: every problem that can be found in a config and its inputs, without writing anything.

Each part has `steps/check.py`, whose `checks(plan, section)` yields calls that join its files as a run would.
"""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from spatialmw.commands.readings import readings
from spatialmw.commands.solve import model_of
from spatialmw.config.loading import encoding_notes, path_into, read_yaml, validate
from spatialmw.config.scenario import Scenario
from spatialmw.config.study import Study
from spatialmw.data.integrity import damage_in
from spatialmw.errors import InputError, SpatialMWError, out_of_memory
from spatialmw.files import require_file
from spatialmw.notes import Attempt, notes_from_records, notes_in
from spatialmw.parts import PARTS
from spatialmw.pipeline.installed import workflow_root
from spatialmw.pipeline.listing import list_raw_files
from spatialmw.pipeline.plan import Plan


@dataclass
class Findings:
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def attempt(self, call: Attempt) -> None:
        try:
            self.warnings += [note.text for note in notes_in(call()) if note.kind == "warning"]
        except (SpatialMWError, OSError) as error:
            if out_of_memory(error):
                raise
            if isinstance(error, OSError):
                error = InputError(f"{error.filename}: {error.strerror}. Check its permissions.")
            self.problems += error.problems


def examine(path: Path, data_dir: Path | None = None) -> Findings:
    """A file with a `model` or `data` key is a scenario; any other is a study."""
    found = Findings()

    def everything() -> None:
        content = read_yaml(path)
        if {"model", "data"} & set(content):
            found.attempt(partial(encoding_notes, path))
            _check_scenario(path, content, found)
        else:
            found.attempt(partial(_require_utf8, path))
            _check_study(path, content | ({"data_dir": str(data_dir)} if data_dir else {}), found)

    found.attempt(everything)
    return Findings(list(dict.fromkeys(found.problems)), list(dict.fromkeys(found.warnings)))


def _require_utf8(path: Path) -> None:
    try:
        path.read_text(encoding="utf-8")
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8, and Snakemake reads no other encoding. Save it as UTF-8.") from None


def _check_scenario(path: Path, content: dict[str, Any], found: Findings) -> None:
    model = model_of(content, path)
    found.attempt(partial(validate, model.SCENARIO, content, path))
    if (usable := _salvaged(model.SCENARIO, content)) is None:
        return
    scenario: Scenario = model.SCENARIO.model_validate(usable).under(path.parent)
    for file in scenario.files().values():
        found.attempt(partial(require_file, file.path))
    # Solving reads every table, finds every place, and shows whether there is an equilibrium.
    found.attempt(lambda: notes_from_records(model.results(scenario).summary.get("notes", ())))


def _check_study(path: Path, content: dict[str, Any], found: Findings) -> None:
    found.attempt(partial(validate, Study, content, path))
    if (usable := _salvaged(Study, content)) is None:
        return
    study = Study.model_validate(usable)
    present, missing, downloads = list_raw_files(usable)
    found.problems += missing
    damaged = {file: damage for file in present if (damage := damage_in(file))}
    found.problems += [f"{file} {damage}. Download or save it again." for file, damage in damaged.items()]
    for read in readings(study, [file for file in present if file not in damaged]):
        found.attempt(read)
    if downloads:
        found.warnings.append("Some files are still to be downloaded, so how the files fit together is not checked.")
    elif not (found.problems or study.demo):
        for call in fittings(Plan(study, path.stem, workflow_root() / "scripts")):
            found.attempt(call)


def fittings(plan: Plan) -> Iterator[Attempt]:
    for name in plan.study.parts:
        for hook in ["steps.check", *["many.steps.check"] * (name == "city")]:
            yield from PARTS[name].module(hook).checks(plan, getattr(plan.study, name))


def _salvaged(model: type[BaseModel], content: dict[str, Any]) -> dict[str, Any] | None:
    """The config without its faulty settings, so that the inputs can still be checked; None if too little is left."""
    content = deepcopy(content)
    while content:
        try:
            model.model_validate(content)
            return content
        except ValidationError as error:
            steps = list(path_into(content, error.errors()[0]["loc"]))
            if not steps:
                return None
            section, key = steps[-1]
            del section[key]
    return None
