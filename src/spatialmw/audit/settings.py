"""The `audit` section of a study."""

from typing import Annotated

from pydantic import Field

from spatialmw.border.settings import Band
from spatialmw.city.settings.parameters import Parameters
from spatialmw.config.base import Codes, Name, Number, OneOrMany, Positive, Settings


class Rise(Settings):
    """A rise in the minimum wage in part of a zone, and the samples on which the designs try to measure it."""

    where: Codes
    percent: Annotated[Number, Field(ge=0.1)] = 10.0
    bands: Annotated[tuple[Band, ...], Field(min_length=1), OneOrMany] = (5, 11, 20, "none")
    least_commuters: Positive = 5.0


class Experiment(Rise):
    title: str | None = None
    zone: Name | None = None
    parameters: Parameters = Field(default_factory=Parameters)


class AuditStudy(Settings):
    experiments: Annotated[dict[Name, Experiment], Field(min_length=1)]
