"""How a zone's tables are built from the agencies' files."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Self

from pydantic import Field

from spatialmw.config import agencies
from spatialmw.config.agencies import Shelf, WageLists
from spatialmw.config.base import Codes, Number, OneOrMany, Positive, Settings
from spatialmw.config.files import TableFile, TableFiles
from spatialmw.config.geography import Centres, Extent
from spatialmw.config.lodes import Lodes
from spatialmw.config.workers import WorkerSource


class Zone(Extent):
    centres: Centres = "residents"


class Microdata(Settings):
    """Files of ACS person records, and the crosswalk from their PUMAs to counties."""

    workers: Annotated[tuple[WorkerSource, ...], Field(min_length=1), OneOrMany]
    pumas: TableFile

    @property
    def files(self) -> list[Path]:
        return [self.pumas.path, *(path for source in self.workers for path in source.files)]


class Inputs(Settings):
    """Paths under `data_dir`. In `laus`, {year} and {yy} stand for 2019 and 19."""

    laus: TableFile = TableFile(path=Path("laus/laucnty{yy}.txt.gz"))
    state_minimum_wage: WageLists = (agencies.STATE_MINIMUMS,)
    federal_minimum_wage: TableFile = agencies.FEDERAL_MINIMUMS
    local_minimum_wage: WageLists | None = None
    replacement_rates: TableFiles = (TableFile(path=Path("ui/BAM_2018_benchmarks.csv")),)
    land_area: TableFiles = (agencies.COUNTIES_2010,)
    commuting_zones: TableFile = agencies.ZONES_2000
    microdata: Annotated[tuple[Microdata, ...], Field(min_length=1), OneOrMany] | None = None
    separations: TableFiles | None = None

    def laus_in(self, year: int) -> TableFile:
        return agencies.laus_in(self.laus, year)

    def suited_to(self, lodes: Lodes | None, years: Iterable[int], shelf: Shelf, places: bool) -> Self:
        """With the releases that suit the flows for the keys that are not set. `places` asks for their land too."""
        land, zones = [agencies.COUNTIES_2010], agencies.ZONES_2000
        if lodes and lodes.version == 8:
            zones = shelf.best(*agencies.ZONES_2020, zones)
            # Connecticut's blocks keep the codes of its former counties.
            if not (lodes.county_from == "block_code" and "ct" in lodes.states):
                land = [shelf.best(agencies.COUNTIES_2025, *land)]
        if places and shelf.has(agencies.PLACES_2025):
            land.append(agencies.PLACES_2025)
        defaults = {"land_area": tuple(land), "commuting_zones": zones}
        chosen = {key: files for key, files in defaults.items() if key not in self.model_fields_set}
        lists = shelf.state_minimums(self.state_minimum_wage, years)
        return self.model_copy(update={**chosen, "state_minimum_wage": lists})

    @property
    def wage_lists(self) -> list[TableFile]:
        return [*self.state_minimum_wage, self.federal_minimum_wage, *(self.local_minimum_wage or ())]


class Wages(Settings):
    mid: Positive
    high: Positive


class UnemploymentRatios(Settings):
    low: Positive = 2.0
    mid: Positive = 1.0
    high: Positive = 0.5


class Labor(Settings):
    wages: Wages | None = None
    unemployment_ratios: UnemploymentRatios = Field(default_factory=UnemploymentRatios)
    replacement_rate: Annotated[Number, Field(ge=0, le=1)] | None = None
    localities: dict[str, Codes] = Field(default_factory=dict)
