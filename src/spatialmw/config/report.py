"""Settings of the report."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field

from spatialmw.config.base import Number, OneOrMany, Settings


class ReportSettings(Settings):
    figure_format: Literal["png", "pdf"] = "png"
    # Turns low-wage hourly pay into dollars a year. It enters no equation.
    weekly_hours: Annotated[Number, Field(gt=0, le=168)] = 20.0
    # Outlines for the maps. A study that lists none uses the Census Bureau's files in data_dir/boundaries.
    boundaries: Annotated[tuple[Path, ...], OneOrMany] = ()

    def under(self, folder: Path) -> Self:
        return self.model_copy(update={"boundaries": tuple(folder / path.expanduser() for path in self.boundaries)})
