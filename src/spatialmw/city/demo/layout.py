"""The files that the simulated economy is written to."""

from pathlib import Path

from spatialmw.city.settings.zone import Inputs, Labor, Wages
from spatialmw.config.files import TableFile
from spatialmw.config.lodes import Lodes

# The Census Bureau has assigned none of these postal codes, nor state codes 91 to 93.
DEMO_LODES = Lodes(states=("xa", "xb", "xc"), years=(2016, 2017, 2018, 2019))
DEMO_WAGES = Wages(mid=16, high=38)
DEMO_LABOR = Labor(wages=DEMO_WAGES)
DEMO_INPUTS = Inputs(
    state_minimum_wage=(TableFile(path=Path("minimum_wage/state_changes.csv")),),
    federal_minimum_wage=TableFile(path=Path("minimum_wage/federal_changes.csv")),
    replacement_rates=(TableFile(path=Path("ui/replacement_rates.csv")),),
    commuting_zones=TableFile(path=Path("commuting_zones/zones.csv")),
)
# Several small commuting zones, for the many-city study; then person records, their PUMAs, and separations.
DEMO_DISTRICTS = Path("commuting_zones/districts.csv")
DEMO_ACS, DEMO_PUMAS = Path("acs_pums/city_persons.csv.gz"), Path("geocorr/city_pumas.csv")
DEMO_QWI = Path("qwi/separations.csv")


def demo_files(folder: Path) -> list[Path]:
    lodes, inputs = DEMO_LODES, DEMO_INPUTS
    tables = [*inputs.wage_lists, inputs.commuting_zones]
    tables += [*inputs.replacement_rates, *inputs.land_area, *map(inputs.laus_in, lodes.years)]
    files = [folder / table.path for table in tables]
    files += [folder / path for path in (DEMO_DISTRICTS, DEMO_ACS, DEMO_PUMAS, DEMO_QWI)]
    for state in lodes.states:
        files.append(lodes.crosswalk(folder, state))
        files += [lodes.flows(folder, state, part, year) for part in ("main", "aux") for year in lodes.years]
    return files
