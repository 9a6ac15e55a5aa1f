"""The `regional` section of a study."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spatialmw.config.base import Name, OneOrMany, Positive, Settings
from spatialmw.config.files import TableFile
from spatialmw.config.regional import (
    BiasCheck,
    CesProcess,
    Designs,
    Names,
    NormalProcess,
    Replications,
    SampleRules,
    Seed,
    Specification,
    Year,
)
from spatialmw.config.workers import WorkerSource


class MinimumWage(Settings):
    """In the unit of the workers' wages. The highest of those given applies."""

    levels: dict[Year, Positive] = Field(default_factory=dict)
    federal: TableFile | None = None  # dated changes
    state: TableFile | None = None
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
