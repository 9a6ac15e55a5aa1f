"""`spatialmw check`: every problem that can be found in a config and its inputs, without writing anything."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from functools import partial
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from spatialmw.commands.readings import readings
from spatialmw.commands.solve import model_of
from spatialmw.config.loading import read_yaml, validate
from spatialmw.config.scenario import Scenario
from spatialmw.config.study import Study
from spatialmw.data.integrity import damage_in
from spatialmw.errors import InputError, SpatialMWError
from spatialmw.files import require_file
from spatialmw.pipeline.listing import list_raw_files


def find_problems(path: Path, data_dir: Path | None = None) -> list[str]:
    """A file with a `model` or `data` key is a scenario; any other is a study."""
    problems: list[str] = []
    try:
        content = read_yaml(path)
        if {"model", "data"} & set(content):
            _check_scenario(path, content, problems)
        else:
            _check_study(path, content | ({"data_dir": str(data_dir)} if data_dir else {}), problems)
    except SpatialMWError as error:
        problems += error.problems
    return list(dict.fromkeys(problems))


def _check_scenario(path: Path, content: dict[str, Any], problems: list[str]) -> None:
    model = model_of(content, path)
    problems += _problems(partial(validate, model.SCENARIO, content, path))
    if (usable := _salvaged(model.SCENARIO, content)) is None:
        return
    scenario: Scenario = model.SCENARIO.model_validate(usable).under(path.parent)
    for file in scenario.files().values():
        problems += _problems(partial(require_file, file.path))
    # Solving reads every table, finds every place, and shows whether there is an equilibrium.
    problems += _problems(partial(model.results, scenario))


def _check_study(path: Path, content: dict[str, Any], problems: list[str]) -> None:
    problems += _problems(partial(validate, Study, content, path))
    if (usable := _salvaged(Study, content)) is None:
        return
    study = Study.model_validate(usable)
    present, missing = list_raw_files(usable)
    problems += missing
    damaged = {file: damage for file in present if (damage := damage_in(file))}
    problems += [f"{file} {damage}. Download or save it again." for file, damage in damaged.items()]
    for read in readings(study, [file for file in present if file not in damaged]):
        problems += _problems(read)


def _problems(attempt: Callable[[], object]) -> list[str]:
    try:
        attempt()
    except SpatialMWError as error:
        return error.problems
    except OSError as error:
        return InputError(f"{error.filename}: {error.strerror}. Check its permissions.").problems
    return []


def _salvaged(model: type[BaseModel], content: dict[str, Any]) -> dict[str, Any] | None:
    """The config without its faulty settings, so that the inputs can still be checked; None if too little is left."""
    content = deepcopy(content)
    while content:
        try:
            model.model_validate(content)
            return content
        except ValidationError as error:
            steps = list(_path_into(content, error.errors()[0]["loc"]))
            if not steps:
                return None
            section, key = steps[-1]
            del section[key]
    return None


def _path_into(section: Any, location: tuple[str | int, ...]) -> Iterator[tuple[Any, str | int]]:
    """Each section and key on the way to `location`, as far as the config has them."""
    for key in location:
        if not (key in section if isinstance(section, dict) else isinstance(section, list) and isinstance(key, int)):
            return
        yield section, key
        section = section[key]
