"""The `border` section of a study."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spatialmw.border.panels import Panel
from spatialmw.config.agencies import FEDERAL_MINIMUMS, STATE_MINIMUMS, WageLists, laus_in
from spatialmw.config.base import Name, Number, OneOrMany, Settings
from spatialmw.config.files import TableFile
from spatialmw.config.geography import Counties
from spatialmw.config.lodes import Distinct, Lodes, State, Year

WIDEST_BAND_KM = 100
Band = Annotated[int, Field(ge=1, le=WIDEST_BAND_KM)] | Literal["none"]
Parts = Annotated[tuple[Literal["main", "aux"], ...], OneOrMany, Distinct]


class Rules(Settings):
    """Which county pairs enter the regressions."""

    least_commuters: Annotated[Number, Field(ge=0)] | Literal["kmeans"] = 150.0
    missing_years: Literal["drop_state", "drop_year"] = "drop_state"


class Control(Settings):
    """Columns of a table that has `year` and either `county` or `state`."""

    table: TableFile
    by: Literal["county", "state"]
    variables: Annotated[tuple[str, ...], Field(min_length=1), OneOrMany]
    log: bool = False
    lag: Annotated[int, Field(ge=0, le=10)] = 0


class Sample(Rules):
    title: str | None = None
    lodes: Lodes
    parts: Parts = ("aux", "main")
    unpublished: dict[State, Annotated[tuple[Year, ...], OneOrMany]] = Field(default_factory=dict)
    band_km: Band = 11
    other_bands_km: Annotated[tuple[Band, ...], OneOrMany] = ()
    laus: TableFile | None = None
    controls: Annotated[tuple[Control, ...], OneOrMany] = ()
    poisson: bool = True

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if "aux" not in self.parts:
            raise ValueError("commuters between states are only in the aux files. Add aux to `parts`")
        for state in sorted(set(self.unpublished) - set(self.lodes.states)):
            raise ValueError(f"`unpublished` names {state}, which lodes.states does not. Add it there or remove it")
        names = [name for control in self.controls for name in control.variables]
        for name in names:
            if names.count(name) > 1 or name in ("year", "county", "state"):
                raise ValueError(f"the control '{name}' repeats another name. Rename it with the table's `columns:`")
        return self

    @property
    def bands(self) -> list[Band]:
        """The main band, then the others."""
        return list(dict.fromkeys([self.band_km, *self.other_bands_km]))

    @property
    def located(self) -> bool:
        """Only a band needs the blocks' positions, and so the crosswalks."""
        return self.bands != ["none"]

    def laus_files(self) -> list[TableFile]:
        """Those of the year before each sample year. {year} and {yy} stand for 2019 and 19."""
        if self.laus is None:
            return []
        files = (laus_in(self.laus, year - 1) for year in self.lodes.years)
        return list({file.path: file for file in files}.values())


class BorderInputs(Settings):
    """Paths under `data_dir`."""

    state_minimum_wage: WageLists = (STATE_MINIMUMS,)
    federal_minimum_wage: TableFile = FEDERAL_MINIMUMS
    local_minimum_wage: WageLists | None = None
    state_boundaries: Path | None = None
    county_boundaries: Path | None = None


class BorderStudy(Settings):
    inputs: BorderInputs = Field(default_factory=BorderInputs)
    localities: dict[str, Counties] = Field(default_factory=dict)
    samples: dict[Name, Sample] = Field(default_factory=dict)
    panels: dict[Name, Panel] = Field(default_factory=dict)
    compare_with_paper: Name | None = None

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if not (self.samples or self.panels):
            raise ValueError("there is nothing to estimate. Add `samples` of commuters, or `panels` of jobs and pay")
        if self.panels and "panels" in self.samples:
            raise ValueError("a sample named 'panels' would share the panels' folder. Rename it")
        if self.compare_with_paper and self.compare_with_paper not in self.samples:
            raise ValueError(f"compare_with_paper must name a sample. Use one of {', '.join(self.samples)}")
        if self.localities and self.inputs.local_minimum_wage is None:
            raise ValueError("`localities` needs their dated changes. Set inputs.local_minimum_wage")
        return self
