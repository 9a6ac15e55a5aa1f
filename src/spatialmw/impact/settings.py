"""`model: impact`, and the `impact` section of a study."""

import re
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from spatialmw.config import evidence
from spatialmw.config.base import Code, Codes, Name, Number, OneOrMany, Positive, Replaceable, Settings
from spatialmw.config.files import TableFile, TableFiles
from spatialmw.config.lodes import Lodes, State
from spatialmw.config.scenario import Scenario
from spatialmw.config.workers import WorkerSource

HIGHEST_MINIMUM = 100.0
CBO_ELASTICITY = -0.48  # of the jobs of directly affected workers to their pay


def _day(typed: Any) -> Any:
    """Left to itself, pydantic reads 2029 as seconds since 1970."""
    if isinstance(typed, date):
        return typed
    if found := re.fullmatch(r"((?:19|20)\d\d)(?:-(\d\d?)(?:-(\d\d?))?)?", str(typed).strip()):
        try:
            return date(*(int(part or 1) for part in found.groups()))
        except ValueError:
            pass
    raise ValueError(f"'{typed}' is no date. Write year-month-day, like 2029-01-01")


def _dated(steps: Any) -> Any:
    if not isinstance(steps, dict):
        raise ValueError("write each step as `date: dollars`, like {2029-01-01: 20}")
    dated = {_day(day): level for day, level in steps.items()}
    if len(dated) < len(steps):
        raise ValueError("two steps fall on one date. Keep one")
    return dated


def _hourly(steps: dict[date, float]) -> dict[date, float]:
    for day, level in steps.items():
        if level >= HIGHEST_MINIMUM:
            raise ValueError(f"${level:g} on {day} is no hourly minimum. Give dollars an hour, like 17.00")
    return dict(sorted(steps.items()))


def _rising(steps: dict[date, float]) -> dict[date, float]:
    for (early, before), (late, after) in pairwise(steps.items()):
        if after < before:
            raise ValueError(f"${before:g} on {early} falls to ${after:g} on {late}. Check the order of the steps")
    return steps


Steps = Annotated[dict[date, Positive], Field(min_length=1), BeforeValidator(_dated), AfterValidator(_hourly)]
Rising = Annotated[Steps, AfterValidator(_rising)]
Share = Annotated[Number, Field(ge=0, le=1)]
Growth = Annotated[Number, Field(ge=-0.1, le=0.25)]
Elasticity = Annotated[Number, Field(ge=-5, le=5)]
Surveys = Annotated[tuple[WorkerSource, ...], Field(min_length=1), OneOrMany]
Geography = Literal["place", "subdivision", "county", "tract", "state", "area"]


class CurrentLaw(Settings):
    where: Codes | None = None
    steps: Steps


class Indexing(Settings):
    """A rise on each anniversary of the last step."""

    growth: Annotated[Number, Field(ge=0, le=0.25)]
    until: Annotated[int, Field(ge=1900, le=2100)]


class Proposal(Settings):
    title: str | None = None
    where: Codes | None = None
    steps: Rising
    tipped_steps: Rising | None = None  # the cash wage before tips
    indexing: Indexing | None = None

    @model_validator(mode="after")
    def _indexed_later(self) -> Self:
        if self.indexing and self.indexing.until <= max(self.steps).year:
            raise ValueError(f"indexing.until must be after the last step's year, {max(self.steps).year}")
        return self

    def levels(self) -> dict[date, float]:
        """The steps and the indexed rises after them, to the cent."""
        last, level = max(self.steps.items())
        day = min(last.day, 28) if last.month == 2 else last.day
        levels = dict(self.steps)
        if self.indexing:
            for year in range(last.year + 1, self.indexing.until + 1):
                levels[date(year, last.month, day)] = round(level * (1 + self.indexing.growth) ** (year - last.year), 2)
        return levels


class StudyChoice(Settings):
    """Which rows of the repository of own-wage elasticities to use."""

    country: str = "US"  # or `all`
    published_only: bool = True
    workers: Literal["all", "overall", "teens", "restaurants_retail"] = "all"
    since: int | None = None
    ids: Codes | None = None  # in place of the rules above


class Parameters(Replaceable):
    wage_growth: Growth = 0.04
    first_year_growth: Growth | None = None  # in the year after each interview
    ripple_reach: Annotated[Number, Field(ge=1, le=2)] = 1.15
    ripple_share: Share = 0.25
    weekly_hours: Annotated[Number, Field(gt=0, le=168)] = 35.0
    job_elasticity: Elasticity = evidence.MEDIAN
    job_elasticity_range: tuple[Elasticity, Elasticity] = (evidence.LOWER, evidence.UPPER)
    landlord_share: Share = 0.10
    housing_share: Annotated[Number, Field(gt=0, le=1)] = 0.4
    labor_share: Share = 0.3  # of a sector's costs
    sector_labor_shares: dict[Code, Share] = Field(default_factory=lambda: {"42": 0.12, "44": 0.12})

    @property
    def job_elasticities(self) -> tuple[float, float, float]:
        """The central value, then the ends of a range that holds it."""
        each = (self.job_elasticity, *self.job_elasticity_range)
        return self.job_elasticity, min(each), max(each)


class Sources(Settings):
    workers: Surveys
    state_minimum_wage: TableFiles
    federal_minimum_wage: TableFiles | None = None
    local_minimum_wage: TableFiles | None = None
    studies: TableFile | None = None
    areas: TableFile | None = None
    acs: Surveys | None = None
    pumas: TableFile | None = None

    @model_validator(mode="after")
    def _acs_is_placed(self) -> Self:
        if (self.acs is None) != (self.pumas is None):
            raise ValueError("`acs` and `pumas` go together. Give both or neither")
        return self


class Question(Settings):
    proposal: Proposal | None = None
    proposals: dict[Name, Proposal] = Field(default_factory=dict)
    current_law: Annotated[tuple[CurrentLaw, ...], OneOrMany] = ()
    parameters: Parameters = Field(default_factory=Parameters)
    studies: StudyChoice | None = None
    geography: Geography | None = None  # of impact.csv

    @model_validator(mode="after")
    def _asks(self) -> Self:
        if (self.proposal is None) == (not self.proposals):
            raise ValueError("give one `proposal`, like {steps: {2029-01-01: 20}}, or several named `proposals`")
        return self

    @property
    def named(self) -> dict[str, Proposal]:
        return {"proposal": self.proposal} if self.proposal else self.proposals


class ImpactTables(Sources):
    flows: TableFile | None = None
    locations: TableFile | None = None
    structural: TableFile | None = None  # the changes.csv of a `city` scenario

    @model_validator(mode="after")
    def _flows_are_placed(self) -> Self:
        if (self.flows is None) != (self.locations is None):
            raise ValueError("`flows` and `locations` go together. Give both or neither")
        if self.flows is None and (self.areas or self.acs):
            raise ValueError("`areas` and `acs` describe places within states. Add `flows` and `locations`")
        return self


class ImpactScenario(Question, Scenario):
    data: ImpactTables


class Inputs(Sources):
    """Paths under `data_dir`."""

    gazetteer: TableFile | None = None  # of counties, to name homes in states without a crosswalk


class Comparisons(Settings):
    """The files behind versus_published.csv, under `data_dir`."""

    cps_2022: WorkerSource = WorkerSource(path=Path("epi_org/epi_cpsorg_sample_2022.feather"))
    cps_2023: WorkerSource = WorkerSource(path=Path("epi_org/epi_cpsorg_sample_2023.feather"))
    morg_2014: WorkerSource = WorkerSource(path=Path("nber_morg/morg-2014-emp-state5.csv.gz"))
    later_shares: TableFile = TableFile(path=Path("outcomes/epi_workers_below_threshold.csv"))


class ImpactStudy(Question):
    inputs: Inputs
    lodes: Lodes | None = None
    home_states: Annotated[tuple[State, ...], OneOrMany] = ()  # more crosswalks, to place commuters in their towns
    structural: Name | None = None  # a scenario of the study's `city` section
    versus_published: Comparisons | None = None

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if self.lodes and len(self.lodes.years) > 1:
            raise ValueError("jobs are counted in one year. Keep one of lodes.years")
        if not self.lodes and (self.inputs.areas or self.inputs.acs or self.home_states):
            raise ValueError("`areas`, `acs` and `home_states` describe places within states. Add `lodes`")
        return self
