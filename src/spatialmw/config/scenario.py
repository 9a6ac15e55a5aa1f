"""A scenario: the file that `spatialmw solve` takes."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from spatialmw.config.base import Settings
from spatialmw.config.city import Parameters, Shock
from spatialmw.config.files import TableFile
from spatialmw.config.loading import read_yaml, validate
from spatialmw.config.report import ReportSettings
from spatialmw.config.solver import Solver
from spatialmw.config.version import FormatVersion


class CityTables(Settings):
    flows: TableFile
    locations: TableFile
    labor: TableFile


class CityScenario(Settings):
    format_version: FormatVersion = 1
    model: Literal["city"]
    title: str | None = None
    simulated: bool = False
    data: CityTables
    baseline: Literal["observed", "fitted"] = "observed"
    parameters: Parameters = Field(default_factory=Parameters)
    shocks: tuple[Shock, ...] = ()
    solver: Solver = Field(default_factory=Solver)
    report: ReportSettings = Field(default_factory=ReportSettings)


def load_scenario(source: str | PathLike[str] | Mapping[str, Any]) -> CityScenario:
    """Table paths are relative to the file, or to the working folder for a mapping."""
    if isinstance(source, Mapping):
        return validate(CityScenario, source, "scenario")
    path = Path(source)
    scenario = validate(CityScenario, read_yaml(path), path)
    tables = CityTables(**{name: file.under(path.parent) for name, file in scenario.data})
    return scenario.model_copy(update={"data": tables})
