"""The `careers` section of a study."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, Field, model_validator

from spatialmw.config.base import Code, Name, OneOrMany, Positive, Settings
from spatialmw.config.careers import Careers, Overrides, Preset, Seed
from spatialmw.config.files import TableFile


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


def placed_under(section: Any, folder: Path) -> Any:
    """The section with every table's path taken as relative to `folder`."""
    if isinstance(section, TableFile):
        return section.under(folder)
    if not isinstance(section, BaseModel):
        return section
    return section.model_copy(update={name: placed_under(value, folder) for name, value in section})
