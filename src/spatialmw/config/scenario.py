"""What every model's scenario, the file that `spatialmw solve` takes, has in common."""

from pydantic import Field

from spatialmw.config.base import FormatVersion, Settings
from spatialmw.config.files import TableFile
from spatialmw.config.report import ReportSettings
from spatialmw.config.solver import Solver


class Scenario(Settings):
    """A model's scenario adds `parameters`, `shocks` and its own `data`."""

    format_version: FormatVersion = 1
    model: str
    title: str | None = None
    simulated: bool = False
    data: Settings = Field(default_factory=Settings)
    solver: Solver = Field(default_factory=Solver)
    report: ReportSettings = Field(default_factory=ReportSettings)

    def files(self) -> dict[str, TableFile]:
        return {name: file for name, file in self.data if isinstance(file, TableFile)}
