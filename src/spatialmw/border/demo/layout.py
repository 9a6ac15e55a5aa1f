"""What the border demo plants, and the files that it is written to."""

from pathlib import Path

from spatialmw.config.lodes import Lodes

ELASTICITY = -0.25  # of low-wage flows in the band to the workplace's minimum wage
BAND_KM = 11
# No state has these postal codes, nor the codes 79 to 87.
LODES = Lodes(states=("ya", "yb", "yc", "yd", "ye", "yf", "yg", "yh", "yi"), years=tuple(range(2008, 2018)))
FIRST_STATE = 79
TABLES = ("state_minimums.csv", "federal_minimums.csv", "population.csv", "states.geojson", "counties.geojson")


def border_demo_files(folder: Path) -> list[Path]:
    files = [folder / "border" / name for name in TABLES]
    for state in LODES.states:
        files.append(LODES.crosswalk(folder, state))
        files += [LODES.flows(folder, state, part, year) for part in ("main", "aux") for year in LODES.years]
    return files
