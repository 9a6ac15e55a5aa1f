"""The simulated microdata of the regional demo, under the demo's data folder."""

from pathlib import Path

CPS_YEARS, RAIS_YEARS = (2015, 2016, 2017, 2018), (2010, 2014)  # the minimum rises into the last of each
CPS_FILE = Path("regional/cps_org.csv")
RAIS_FILES = tuple(Path(f"regional/XA{year}.txt") for year in RAIS_YEARS)
MICROREGIONS_FILE, POPULATION_FILE = Path("regional/municipios.csv"), Path("regional/population.csv")
TRUTH_FILE = Path("regional/truth.json")
DEMO_FILES = (CPS_FILE, *RAIS_FILES, MICROREGIONS_FILE, POPULATION_FILE, TRUTH_FILE)
# The files and the years to which each true effect belongs.
WORLDS = {"cps": ({CPS_FILE}, CPS_YEARS[-2:]), "rais": (set(RAIS_FILES), RAIS_YEARS)}
