"""What the user types: shocks, `model: careers`, and the `careers` section of a study."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BaseModel, Field, model_validator

from spatialmw.config.base import Code, Name, Number, OneOrMany, Positive, Settings
from spatialmw.config.files import TableFile
from spatialmw.config.scenario import Scenario
from spatialmw.errors import did_you_mean

Size = Literal["small", "medium", "large"]
Ability = Literal["low", "high"]
Channel = Literal["ability", "search", "returns", "intercepts"]
Preset = Literal["college", "high_school", "high_school_printed"]
Variable = Literal[
    "intercept",
    "learning",
    "reward",
    "curvature",
    "quadratic",
    "cubic",
    "job_offers",
    "unemployed_offers",
    "reach",
    "own_class_reach",
    "layoff",
    "amenity",
    "moving_cost",
    "moving_cost_slope",
    "moving_cost_curve",
    "benefit",
    "low_share",
    "match_sd",
    "unemployment_sd",
    "switching_sd",
    "moving_sd",
    "noise_sd",
]
SIZES: tuple[Size, ...] = get_args(Size)
TYPES: tuple[Ability, ...] = get_args(Ability)
CHANNELS: tuple[Channel, ...] = get_args(Channel)
Careers = Annotated[int, Field(ge=500, le=2_000_000)]
Seed = Annotated[int, Field(ge=0)]


def _overrides(values: dict[str, Any]) -> dict[str, Any]:
    known = (*get_args(Variable), "entry_share", "log_price")
    for name in values:
        if name not in known:
            raise ValueError(f"unknown key '{name}'.{did_you_mean(name, known)} See docs/parts/careers.md")
    return values


Overrides = Annotated[dict[str, Any], AfterValidator(_overrides)]  # name → a number, or lists of them


class Shock(Settings):
    """`wage` moves the intercept, so that `percent` is of the wage itself and not of its log."""

    variable: Literal["wage", Variable]
    where: Annotated[tuple[Size, ...], Field(min_length=1), OneOrMany] | None = None
    group: Ability | None = None
    percent: Annotated[Number, Field(ge=-100)] | None = None
    level: Number | None = None

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if (self.percent is None) == (self.level is None):
            raise ValueError("give either `percent` or `level`, and only one of them")
        if self.variable == "wage" and (self.percent is None or self.percent == -100):
            raise ValueError("a wage shock takes a `percent` above -100")
        if self.variable in ("intercept", "benefit", "amenity") and self.percent is not None:
            raise ValueError(
                f"{self.variable} is in logs, so a percent of it has no meaning. Give a `level`, or shock `wage`"
            )
        return self


class CareersScenario(Scenario):
    preset: Preset
    parameters: Overrides = Field(default_factory=dict)
    mobility: Literal["free", "restricted"] = "free"
    equalize: Annotated[tuple[Channel, ...], OneOrMany] = ()
    shocks: tuple[Shock, ...] = ()
    careers: Careers = 100_000
    seed: Seed = 0


class Nlsy(Settings):
    arrays: TableFile
    people: TableFile
    employers: TableFile
    locations: TableFile


class Prices(Settings):
    prices: TableFile
    shares: TableFile
    base_city: Code
    base_year: int


class Sources(Settings):
    """Where the job histories come from."""

    histories: TableFile | None = None
    nlsy: Nlsy | None = None
    price_index: Prices | None = None


class Search(Settings):
    start: Literal["neutral", Preset] = "neutral"
    parameters: Overrides = Field(default_factory=dict)
    fixed: Annotated[tuple[str, ...], OneOrMany] = ()
    tolerance: Annotated[Positive, Field(le=1)] = 1e-3
    max_iterations: Annotated[int, Field(ge=1)] = 300


class Simulation(Settings):
    careers: Careers = 100_000
    seed: Seed = 0


class Counterfactuals(Simulation):
    draws: Annotated[int, Field(ge=0, le=10_000)] = 200
    careers_per_draw: Careers = 5_000

    @model_validator(mode="after")
    def _enough_draws(self) -> Self:
        if 0 < self.draws < 20:
            raise ValueError("a 95% interval needs at least 20 draws. Raise `draws`, or set it to 0")
        return self


class Pumas(Settings):
    crosswalk: TableFile
    metros: TableFile


class WageSample(Settings):
    file: TableFile
    title: str | None = None
    sizes: Annotated[dict[Code, Code], Field(min_length=2)] | None = None  # cell → class; the first is the reference
    pumas: Pumas | None = None

    @model_validator(mode="after")
    def _one_source_of_sizes(self) -> Self:
        if self.sizes and self.pumas:
            raise ValueError("give `sizes` or `pumas`, not both")
        return self


class CareersStudy(Sources):
    estimate: dict[Name, Search] = Field(default_factory=dict)  # by education group
    test_scores: TableFile | None = None  # person, test_score
    counterfactuals: Counterfactuals = Field(default_factory=Counterfactuals)
    wage_samples: dict[Name, WageSample] = Field(default_factory=dict)
    replicate: Simulation | None = None
    demo_workers: Annotated[int, Field(ge=150, le=20_000)] = 586

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if self.histories and self.nlsy:
            raise ValueError("give `histories` or `nlsy`, not both")
        if self.nlsy and not self.price_index:
            raise ValueError("the NLSY's wages are nominal. Add `price_index`")
        if (self.estimate or self.price_index) and not (self.histories or self.nlsy):
            raise ValueError("`estimate` and `price_index` need job histories. Add `histories` or `nlsy`")
        if self.test_scores and not self.estimate:
            raise ValueError("`test_scores` are compared with the estimated types. Add `estimate`")
        if not (self.histories or self.nlsy or self.wage_samples or self.replicate):
            raise ValueError("the section runs nothing. Add `histories`, `nlsy`, `wage_samples` or `replicate`")
        return self

    @property
    def sources(self) -> Sources:
        return Sources(histories=self.histories, nlsy=self.nlsy, price_index=self.price_index)


def files_in(section: BaseModel) -> list[Path]:
    if isinstance(section, TableFile):
        return [section.path]
    return [path for _, value in section if isinstance(value, BaseModel) for path in files_in(value)]
