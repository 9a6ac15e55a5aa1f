"""Settings of the regional designs and simulations. In a process, wages are logs and pairs are (before, after)."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spatialmw.config.agencies import WageLists
from spatialmw.config.base import Name, Number, OneOrMany, Positive, Replaceable, Settings
from spatialmw.config.files import TableFile
from spatialmw.config.workers import WorkerSource

Spread = Annotated[Number, Field(ge=0)]
Share = Annotated[Number, Field(ge=0, le=1)]
Correlation = Annotated[Number, Field(ge=-1, le=1)]
LogWage = Annotated[Number, Field(ge=-10, le=2)]
Markdown = Annotated[Number, Field(gt=0, le=1)]
Year = Annotated[int, Field(ge=0, le=9999)]
Seed = Annotated[int, Field(ge=0)]
Replications = Annotated[int, Field(ge=1, le=100_000)]
Names = Annotated[tuple[str, ...], OneOrMany]
DesignName = Literal[
    "fraction_affected",
    "gap",
    "quadratic_fraction_affected",
    "quadratic_gap",
    "binary_50",
    "binary_90",
    "fraction_affected_iv_gap",
    "gap_iv_fraction_affected",
    "effective_mw",
    "effective_mw_no_region_fe",
    "effective_mw_no_time_fe",
    "iv_two_instruments",
    "iv_three_instruments_ams",
    "iv_ams_no_time_fe",
    "effective_mw_p90",
]
Designs = Annotated[tuple[DesignName, ...], Field(min_length=1), OneOrMany]


class NormalProcess(Replaceable):
    """The Normal-markdown model. The defaults are the paper's calibration to US states (Table 1, panel B)."""

    minimum: tuple[LogWage, LogWage] = (-1.0, -0.8)
    placebo_rise: Positive | None = None  # exposure is built for this rise, whatever the minimum does
    markdown: Markdown = 0.7
    extra_base: Spread = 0.0
    extra_height: Spread = 0.0
    mean_sigma: tuple[Positive, Positive] = (0.542, 0.510)
    sd_mu: tuple[Spread, Spread] = (0.123, 0.112)
    sd_sigma: tuple[Spread, Spread] = (0.026, 0.049)
    mu_persistence: Correlation = 0.894
    sigma_persistence: Correlation = 0.456
    level_dispersion: Correlation = 0.0
    regional_share: Share = 0.0

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if not correlations_possible(self.mu_persistence, self.sigma_persistence, self.level_dispersion):
            raise ValueError("no distribution has these three correlations. Move level_dispersion towards zero")
        return self


class CesProcess(Settings):
    """Two skills in a CES technology. The defaults are those of the paper's Table A4, panel A."""

    minimum: tuple[LogWage, LogWage] = (-2.2, -2.0)
    substitution: Positive = 3.0
    alpha: Annotated[Number, Field(gt=0, lt=1)] = 0.563
    dispersion: Positive = 0.5
    mean_skilled: Share = 0.224
    sd_skilled: Spread = 0.047
    labor_input: Literal["wage_bill", "efficiency_units"] = "wage_bill"


class Specification(Settings):
    before: Year  # the last year before the rise; exposure is measured in it
    after: Year
    designs: Designs | None = None
    weights: str | None = None
    controls: Names = ()
    trends: bool = False
    split_sample: bool = True  # where the panel has a survey's random halves

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.after <= self.before:
            raise ValueError("`after` must be later than `before`")
        return self


class SampleRules(Settings):
    least_observations: Spread = 30
    least_workers: Spread = 0
    least_per_schooling: Spread = 0


class BiasCheck(Settings):
    markdowns: Annotated[tuple[Markdown, ...], Field(min_length=1), OneOrMany] = (0.7, 0.5, 0.9)
    replications: Replications = 1000
    seed: Seed = 0


def correlations_possible(mu: float, sigma: float, between: float) -> bool:
    """Whether the correlation matrix of (μ0, σ0, μ1, σ1) is positive semi-definite."""
    return between**2 <= min((1 - mu) * (1 - sigma), (1 + mu) * (1 + sigma))


class MinimumWage(Settings):
    """In the unit of the workers' wages. The highest of those given applies."""

    levels: dict[Year, Positive] = Field(default_factory=dict)
    federal: TableFile | None = None  # dated changes
    state: WageLists | None = None
    brazil: TableFile | None = None  # Ipeadata's monthly series


class PanelSource(Settings):
    """How a panel is made from workers."""

    workers: Annotated[tuple[WorkerSource, ...], OneOrMany] = ()
    regions: Literal["state", "county", "metro", "municipality", "microregion", "region"] = "state"
    microregions: TableFile = TableFile(path=Path("brazil/municipios_ibge.xls"))
    merge: TableFile | None = None  # region, merged: for borders that changed
    weight_by_hours: bool = False
    minimum_wage: MinimumWage = Field(default_factory=MinimumWage)
    assumed_rise_percent: Positive | None = None


class Panel(PanelSource):
    title: str | None = None
    table: TableFile | None = None  # a finished panel, in place of `workers`
    covariates: TableFile | None = None
    prices: dict[Year, Positive] = Field(default_factory=dict)
    sample: SampleRules = Field(default_factory=SampleRules)
    estimate: Specification | None = None
    bias_check: BiasCheck | None = Field(default_factory=BiasCheck)

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if bool(self.workers) == bool(self.table):
            raise ValueError("give either `workers`, the microdata, or `table`, a finished panel")
        if self.table and (unused := sorted(self.model_fields_set & set(PanelSource.model_fields))):
            raise ValueError(f"`{unused[0]}` applies to `workers`, not to a finished `table`. Remove it")
        if self.workers and not (self.estimate or self.assumed_rise_percent):
            raise ValueError("exposure needs a rise. Add `estimate: {before:, after:}` or `assumed_rise_percent`")
        if self.workers and self.minimum_wage == MinimumWage() and not self.covariates:
            raise ValueError("the minimum is not given. Add `minimum_wage`, with `levels`, `federal` or `brazil`")
        if self.minimum_wage.state and self.regions not in ("state", "county"):
            raise ValueError("minimum_wage.state needs states or counties. Put minimum_wage in `covariates` instead")
        if len(set(files := [(source.path, source.member) for source in self.workers])) < len(files):
            raise ValueError("`workers` lists a file twice. Keep one")
        return self


class Experiment(Settings):
    title: str | None = None
    normal: NormalProcess | None = None
    ces: CesProcess | None = None
    designs: Designs = ("effective_mw", "fraction_affected", "gap")
    outcomes: Names | None = None
    replications: Replications = 1000
    regions: Annotated[int, Field(ge=5, le=10_000)] = 200
    seed: Seed = 0

    @model_validator(mode="after")
    def _one_model(self) -> Self:
        if (self.normal is None) == (self.ces is None):
            raise ValueError("give one model: `normal: {}` or `ces: {}`, with any parameters inside the braces")
        return self

    @property
    def process(self) -> NormalProcess | CesProcess:
        return self.ces or self.normal or NormalProcess()


class Replicate(Settings):
    replications: Replications = 1000
    processes: Annotated[int, Field(ge=0, le=100_000)] = 500  # of the sweep
    seed: Seed = 0


class RegionalStudy(Settings):
    panels: dict[Name, Panel] = Field(default_factory=dict)
    experiments: dict[Name, Experiment] = Field(default_factory=dict)
    replicate: Replicate | None = None

    @model_validator(mode="after")
    def _runs_something(self) -> Self:
        if not (self.panels or self.experiments or self.replicate):
            raise ValueError("it runs nothing. Add `panels`, `experiments` or `replicate: {}`")
        return self
