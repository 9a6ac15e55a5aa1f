"""The `national` section of a study: the city model on every county at once."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from spatialmw.city.settings.flows import Shares
from spatialmw.city.settings.parameters import Parameters, Shock
from spatialmw.city.settings.zone import Inputs, Labor
from spatialmw.config.base import Name, Number, OneOrMany, Positive, Settings, Unbounded
from spatialmw.config.files import TableFile
from spatialmw.config.lodes import Distinct, State, Year, require_release
from spatialmw.config.solver import Solver
from spatialmw.config.workers import WorkerSource
from spatialmw.states import FIPS_OF_POSTAL

STATES = tuple(sorted(set(FIPS_OF_POSTAL) - {"pr", "vi"}))


class NationalInputs(Inputs):
    acs_flows: TableFile = TableFile(path=Path("acs_commuting/jtw2009_2013.csv.gz"))
    boundaries: Path = Path("boundaries/cb_2018_us_county_20m.zip")
    county_places: TableFile | None = None
    microdata: None = None
    separations: None = None


class NationalLodes(Settings):
    version: Annotated[int, Field(ge=7, le=8)] = 7
    job_type: Literal["JT00", "JT01", "JT02", "JT03", "JT04", "JT05"] = "JT00"
    year: Year
    required: bool = False  # otherwise ACS flows stand in unless every file is there

    @model_validator(mode="after")
    def _released(self) -> Self:
        require_release(self.version, self.year)
        return self


class Survey(Settings):
    """The wages from which bite is measured."""

    workers: WorkerSource
    wage_growth: Annotated[Number, Field(gt=-0.5, lt=0.5)] | None = None


class Ranges(Settings):
    """The other values at which each scenario is solved, one parameter at a time."""

    bite_factor: tuple[Annotated[Number, Field(ge=0)], ...] = (0.5, 1.5)
    substitution: tuple[Positive, ...] = (0.25, 0.5, 1.0)
    scale_elasticity: tuple[Annotated[Unbounded, Field(ge=0)], ...] = (0.0, 0.5, 2.0, 5.0)
    epsilon: tuple[Annotated[Number, Field(gt=1)], ...] = (2.0, 6.0, 12.0)


class NationalScenario(Settings):
    title: str | None = None
    shocks: Annotated[tuple[Shock, ...], Field(min_length=1), OneOrMany]

    @field_validator("shocks")
    @classmethod
    def _minimum_wages(cls, shocks: tuple[Shock, ...]) -> tuple[Shock, ...]:
        if any(shock.variable != "minimum_wage" for shock in shocks):
            raise ValueError("the national study changes only minimum_wage. Use `spatialmw solve` for other shocks")
        return shocks


class NationalStudy(Settings):
    year: Year
    laus_year: Year | None = None
    states: Annotated[tuple[State, ...], Field(min_length=1), OneOrMany, Distinct] = STATES
    lodes: NationalLodes | None = None
    shares: Shares | None = None
    longest_commute_km: Positive = 300.0
    inputs: NationalInputs = Field(default_factory=NationalInputs)
    labor: Labor
    survey: Survey | None = None
    parameters: Parameters
    ranges: Ranges = Field(default_factory=Ranges)
    solver: Solver = Field(default_factory=Solver)
    scenarios: Annotated[dict[Name, NationalScenario], Field(min_length=1)]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if unknown := sorted(set(self.states) - set(STATES)):
            raise ValueError(f"states: '{unknown[0]}' is not one of the 50 states or DC. Use a postal code")
        if self.shares is None and self.lodes is None:
            raise ValueError("there are no flows by group. Give `lodes`, or `shares` by which to split ACS flows")
        if self.parameters.epsilon is None:
            raise ValueError("epsilon is not estimated on national flows. Set parameters.epsilon")
        if self.labor.wages is None:
            raise ValueError("the mid and high groups need hourly wages. Set labor.wages")
        if (self.survey is None) != ("bite" in self.parameters.model_fields_set):
            raise ValueError("give either `survey`, from which bite is measured, or parameters.bite, and only one")
        return self
