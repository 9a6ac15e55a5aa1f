"""Where the agencies' files lie under `data_dir` by default, and which release suits a study."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator

from spatialmw.config.files import TableFile, TableFiles
from spatialmw.config.sources import source_of


def _file(path: str) -> TableFile:
    return TableFile(path=Path(path))


def _one_or_many(value: Any) -> Any:
    return (value,) if isinstance(value, TableFile | Path) else value


WageLists = Annotated[TableFiles, BeforeValidator(_one_or_many)]

STATE_MINIMUMS = _file("minimum_wage/zipperer_2022/StateMinimumWage_Changes.xlsx")
FEDERAL_MINIMUMS = _file("minimum_wage/zipperer_2022/FederalMinimumWage_Changes.xlsx")
LOCAL_MINIMUMS = _file("minimum_wage/zipperer_2022/SubstateMinimumWage_Changes.xlsx")
STATE_MINIMUMS_END = 2022
NEWER_MINIMUMS = (
    _file("minimum_wage/epi/epi_mw_projections_20250315_state.csv"),
    _file("minimum_wage/epi/epi_state_mw_projections_2026.csv"),
)
COUNTIES_2010 = _file("gazetteer/Gaz_counties_national.txt")
COUNTIES_2025 = _file("gazetteer_recent/2025_Gaz_counties_national.txt.gz")
PLACES_2025 = _file("gazetteer_recent/2025_Gaz_place_national.txt.gz")
ZONES_2000 = _file("commuting_zones/cz00_eqv_v1.xls")
ZONES_2020 = (_file("commuting_zones/2020-commuting-zones.csv"), _file("commuting_zones/county20.csv"))
COUNTY_PLACES = _file("geocorr/geocorr2022_county_place_2022_onwards.csv.gz")


@dataclass(frozen=True)
class Shelf:
    """The files that a study can have: those in `folder`, and with `download` the public ones."""

    folder: Path
    download: bool = False

    def holds(self, file: TableFile) -> bool:
        return file.under(self.folder).path.is_file()

    def has(self, file: TableFile) -> bool:
        source = source_of(file.path)
        return self.holds(file) or bool(self.download and source and source.addresses)

    def best(self, *choices: TableFile) -> TableFile:
        """The first that can be had; or else the first, to be reported as missing."""
        return next(filter(self.has, choices), choices[0])

    def state_minimums(self, lists: tuple[TableFile, ...], years: Iterable[int]) -> tuple[TableFile, ...]:
        """The default list is followed by the newer ones if a year lies past its end."""
        if lists == (STATE_MINIMUMS,) and max(years) > STATE_MINIMUMS_END:
            return (*lists, *filter(self.has, NEWER_MINIMUMS))
        return lists


def laus_in(pattern: TableFile, year: int) -> TableFile:
    """{year} and {yy} stand for 2019 and 19. BLS's text, under its own name, may be there as a workbook instead."""
    path = Path(str(pattern.path).replace("{year}", str(year)).replace("{yy}", f"{year % 100:02d}"))
    if pattern.path.name == "laucnty{yy}.txt.gz":
        forms = (path.with_name(path.name.replace(".txt.gz", suffix)) for suffix in (".txt.gz", ".txt", ".xlsx"))
        path = next(filter(Path.is_file, forms), path)
    return pattern.model_copy(update={"path": path})
