"""Parameters, shocks, scenario and study. Defaults are those of Farrokhi and Jinkins (2019)."""

import math
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spatialmw.config.base import Codes, Number, OneOrMany, Positive, Replaceable, Settings, Unbounded
from spatialmw.config.files import TableFile
from spatialmw.config.scenario import Scenario
from spatialmw.config.solver import Solver
from spatialmw.config.workers import WorkerSource

Group = Literal["high", "low"]
GROUPS: tuple[Group, ...] = ("high", "low")
ELASTICITIES = ("theta", "rho", "phi", "alpha")
Scale = Literal["margin", "factor", "power"]  # k times a cost d is 1 + k(d − 1), kd or d^k
Starts = Annotated[int, Field(ge=0, le=1000)]  # further starting points, as a check on uniqueness
NEAREST_TO_COBB_DOUGLAS = 0.01


class Parameters(Replaceable):
    sigma: Annotated[Number, Field(gt=1)] = 4.0
    goods_share: Annotated[Number, Field(gt=0, le=1)] = 0.645
    theta: Positive = 13.8
    rho: Positive = 3.276
    phi: Number = 0.112
    alpha: Number = 0.305
    eta_high: Number = 0.0
    eta_low: Number = 0.0

    @model_validator(mode="after")
    def _has_output(self) -> Self:
        if abs(self.rho - 1) < NEAREST_TO_COBB_DOUGLAS:
            raise ValueError("output has no limit as rho nears 1. Keep rho at least 0.01 away from 1")
        return self


class GreatCircle(Settings):
    """Trade costs from coordinates alone: exp(road_cost × kilometres / width_km)."""

    road_cost: Annotated[Number, Field(ge=0)] = 1.2526
    width_km: Positive = 4500.0  # of the contiguous United States, which is the unit of the paper's Table 4


class Shock(Settings):
    variable: Literal["productivity", "skill_bias", "amenity", "trade_cost"]
    where: Codes | None = None
    group: Group | None = None
    percent: Annotated[Unbounded, Field(ge=-100)]
    scale: Scale = "margin"

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        trade = self.variable == "trade_cost"
        if self.percent == math.inf and not trade:
            raise ValueError("only trade_cost can rise by `.inf`. Give a finite percent")
        if self.percent == -100 and (not trade or self.scale == "factor"):
            raise ValueError(f"{self.variable} cannot fall to zero. Give a percent above -100")
        if self.group is not None and self.variable != "amenity":
            raise ValueError("only amenity can differ by group. Remove `group`; skill_bias favours the high group")
        if self.scale != "margin" and not trade:
            raise ValueError("only trade_cost has a `scale`. Remove it")
        return self


class SkillsTables(Settings):
    locations: TableFile
    trade_costs: TableFile | None = None


class SkillsScenario(Scenario):
    data: SkillsTables
    parameters: Parameters = Field(default_factory=Parameters)
    great_circle: GreatCircle = Field(default_factory=GreatCircle)
    shocks: tuple[Shock, ...] = ()
    starts: Starts = 3


Growth = Annotated[Number, Field(gt=-100)]
AMENITIES = ("air_pollution", "summer_humidity", "winter_temperature")  # only to check the industry instrument
# What the demo simulates, under its own data folder.
DEMO_FILES = {
    name: f"skills/{name}.csv"
    for name in ("workers", "crosswalk", "metros", "counties", "attributes", "flows", "areas")
} | {mode: f"skills/{mode}.asc" for mode in ("truck", "rail", "water")}


class Locations(TableFile):
    """A table that already has workers and wages by place."""

    year: int | None = None  # to pick from a panel
    log_wages: bool = False


class Microdata(Settings):
    workers: Annotated[tuple[WorkerSource, ...], Field(min_length=1), OneOrMany]
    crosswalk: TableFile  # PUMA to county
    metros: TableFile  # county to metro area
    ages: tuple[int, int] = (25, 54)
    least_hours: Annotated[Number, Field(ge=0)] = 35
    least_weeks: Annotated[Number, Field(ge=0, le=52)] = 40
    groups: Literal["exact", "all"] = "exact"  # a bachelor's degree against a diploma, or any degree against the rest
    least_sample: Annotated[int, Field(ge=8)] = 20


class Shipments(Settings):
    flows: TableFile
    areas: TableFile  # county to area
    year: int = 2007
    rasters: dict[Literal["truck", "rail", "water", "air"], Path] = Field(default_factory=dict)


class Coast(Settings):
    path: Path  # shapes: a coastline, or areas whose outer edge is the shore
    inland: tuple[tuple[Number, Number, Number, Number], ...] = ()  # west, south, east, north: where that edge is not

    @model_validator(mode="after")
    def _boxes(self) -> Self:
        if any(west >= east or south >= north for west, south, east, north in self.inland):
            raise ValueError("an `inland` box has no area. Give each as [west, south, east, north]")
        return self


class SkillsData(Settings):
    locations: Locations | None = None
    microdata: Microdata | None = None
    attributes: TableFile | None = None
    counties: TableFile = TableFile(path=Path("gazetteer/Gaz_counties_national.txt"))
    shipments: Shipments | None = None
    coast: Coast | None = None
    great_circle: GreatCircle = Field(default_factory=GreatCircle)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.locations is None) == (self.microdata is None):
            raise ValueError("give either `locations` or `microdata`, and only one of them")
        return self

    def files(self, folder: Path) -> list[Path]:
        tables, paths = [self.locations, self.attributes], []
        if self.microdata:
            tables += [self.microdata.crosswalk, self.microdata.metros, self.counties]
            paths += [path for source in self.microdata.workers for path in source.under(folder).files]
        if self.shipments:
            tables += [self.shipments.flows, self.shipments.areas, self.counties]
            paths += [folder / path.expanduser() for path in self.shipments.rasters.values()]
        if self.coast:
            paths.append(folder / self.coast.path.expanduser())
        return list(dict.fromkeys(paths + [table.under(folder).path for table in tables if table]))


class TradeCostPath(Settings):
    up_to: Annotated[Number, Field(gt=1, le=100)] = 5.0
    steps: Annotated[int, Field(ge=2, le=5000)] = 500
    scale: Scale = "margin"


class Region(Settings):
    name: str
    states: Codes | None = None
    where: Codes | None = None
    population_growth: Growth  # percent, of its share of all workers, up to the year of the data
    skill_ratio_growth: Growth

    @model_validator(mode="after")
    def _one_list(self) -> Self:
        if (self.states is None) == (self.where is None):
            raise ValueError("give either `states` or `where`, and only one of them")
        return self


class SkillsStudy(Settings):
    data: SkillsData
    parameters: Parameters = Field(default_factory=Parameters)
    path: TradeCostPath = Field(default_factory=TradeCostPath)
    region: Region | None = None
    starts: Starts = 5
    solver: Solver = Field(default_factory=Solver)
    caveat: str = ""

    @property
    def free(self) -> list[str]:
        """The elasticities to estimate: those that the study does not set."""
        return [name for name in ELASTICITIES if name not in self.parameters.model_fields_set]
