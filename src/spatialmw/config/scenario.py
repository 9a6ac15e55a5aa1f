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
        """The files of a list are numbered: workers_1, workers_2."""
        listed = {
            f"{name}_{n}": file for name, own in self.data if isinstance(own, tuple) for n, file in enumerate(own, 1)
        }
        return {name: file for name, file in (dict(self.data) | listed).items() if isinstance(file, TableFile)}
