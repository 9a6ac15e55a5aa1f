"""The `audit` section of a study."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from spatialmw.border.panels import Panel
from spatialmw.border.settings import Band
from spatialmw.city.settings.flows import OwnFlows
from spatialmw.city.settings.parameters import Parameters
from spatialmw.config.base import Codes, Name, Number, OneOrMany, Positive, Settings
from spatialmw.config.files import TableFile, TableFiles
from spatialmw.config.workers import WorkerSource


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


class TrackRecord(Settings):
    """The files of the tests, under `data_dir`. No model's parameter can be set here."""

    states: Panel
    counties: Panel
    teens: Panel
    later_shares: TableFile
    percentiles: TableFile
    cps_2022: WorkerSource
    cps_2023: WorkerSource
    morg_2014: WorkerSource
    studies: TableFile
    state_minimum_wage: TableFiles
    federal_minimum_wage: TableFile
    utah: OwnFlows

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if len(self.utah.years) < 2:
            raise ValueError("a forecast runs from one year to another. Give two or more utah.years")
        if self.states.adjacency:
            raise ValueError("`adjacency` pairs counties. Remove it from `states`")
        if any(panel.controls or panel.weighted for panel in (self.states, self.counties, self.teens)):
            raise ValueError("the tests' regressions are fixed. Remove `controls` and `weighted` from the panels")
        return self


class AuditStudy(Settings):
    experiments: dict[Name, Experiment] = Field(default_factory=dict)
    track_record: TrackRecord | None = None

    @model_validator(mode="after")
    def _audits_something(self) -> Self:
        if not (self.experiments or self.track_record):
            raise ValueError("there is nothing to audit. Add `experiments` or `track_record`")
        return self
