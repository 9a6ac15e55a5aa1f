"""Settings of the report."""

from typing import Annotated, Literal

from pydantic import Field

from spatialmw.config.base import Number, Settings


class ReportSettings(Settings):
    figure_format: Literal["png", "pdf"] = "png"
    # Turns low-wage hourly pay into dollars a year. It enters no equation.
    weekly_hours: Annotated[Number, Field(gt=0, le=168)] = 20.0
