"""How a zone's tables are built from the agencies' files."""

from pathlib import Path
from typing import Annotated

from pydantic import Field

from spatialmw.config.base import Codes, Number, OneOrMany, Positive, Settings
from spatialmw.config.files import TableFile, TableFiles
from spatialmw.config.geography import Centres, Extent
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
    state_minimum_wage: TableFile = TableFile(path=Path("minimum_wage/zipperer_2022/StateMinimumWage_Changes.xlsx"))
    federal_minimum_wage: TableFile = TableFile(path=Path("minimum_wage/zipperer_2022/FederalMinimumWage_Changes.xlsx"))
    local_minimum_wage: TableFile | None = None
    replacement_rates: TableFiles = (TableFile(path=Path("ui/BAM_2018_benchmarks.csv")),)
    land_area: TableFiles = (TableFile(path=Path("gazetteer/Gaz_counties_national.txt")),)
    commuting_zones: TableFile = TableFile(path=Path("commuting_zones/cz00_eqv_v1.xls"))
    microdata: Annotated[tuple[Microdata, ...], Field(min_length=1), OneOrMany] | None = None
    separations: TableFiles | None = None

    def laus_in(self, year: int) -> TableFile:
        name = str(self.laus.path).replace("{year}", str(year)).replace("{yy}", f"{year % 100:02d}")
        return self.laus.model_copy(update={"path": Path(name)})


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
