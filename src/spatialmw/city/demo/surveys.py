"""The demo's economy as the ACS and the QWI would describe it, but without their sampling error."""

import numpy as np
import pandas as pd

from spatialmw.city.demo.world import World
from spatialmw.city.model.allocation import Allocation

SEPARATION_RATES = {"low": 0.2, "mid": 0.12, "high": 0.06}
HOURS = np.array([20, 35, 40])
WEEKS = {"employed": 50, "unemployed": 25}
EMPLOYMENT_STATUS = {"employed": 1, "unemployed": 3}
INDUSTRIES = ("7225", "6231", "5415")
RECORDS = 20  # for each PUMA, group and status


def puma_crosswalk(world: World) -> pd.DataFrame:
    """Each location is a PUMA, so the city's county has two."""
    locations = world.locations
    return locations[["state", "county"]].assign(puma12=[f"{100 + row:05d}" for row in range(len(locations))], afact=1)


def acs_records(world: World, allocation: Allocation, year: int) -> pd.DataFrame:
    """Person records whose whole-number weights add up to the true residents."""
    pumas, frames = puma_crosswalk(world), []
    group, place, record = np.indices((*allocation.wage.shape, RECORDS)).reshape(3, -1)
    for status, weeks in WEEKS.items():
        people = allocation.pairs.by_residence(getattr(allocation, status)).round().astype(int)
        columns = {
            "YEAR": year,
            "ST": pumas["state"].to_numpy()[place],
            "PUMA": pumas["puma12"].to_numpy()[place],
            "PWGTP": (people[group, place] + record) // RECORDS,
            "ESR": EMPLOYMENT_STATUS[status],
            "WKHP": HOURS[group],
            "WKWN": weeks,
            "WAGP": (allocation.wage[group, place] * HOURS[group] * weeks).round().astype(int),
            "ADJINC": 1_000_000,
        }
        frames.append(pd.DataFrame(columns))
    return pd.concat(frames).query("PWGTP > 0")


def qwi_rows(world: World, allocation: Allocation, year: int) -> pd.DataFrame:
    """One industry for each group."""
    frames = []
    for s, (industry, rate) in enumerate(zip(INDUSTRIES, SEPARATION_RATES.values(), strict=True)):
        sums = pd.DataFrame({"jobs": allocation.jobs[s], "pay": allocation.jobs[s] * allocation.wage[s]})
        sums = sums.groupby(world.locations["county"].rename("geography")).sum()
        earnings = sums["pay"] / sums["jobs"] * HOURS[s] * 52 / 12
        counts = pd.DataFrame({"Emp": sums["jobs"], "SepBeg": rate * sums["jobs"], "EarnBeg": earnings})
        counts = counts.round().astype(int).reset_index()
        frames += [counts.assign(industry=industry, year=year, quarter=quarter) for quarter in (1, 2, 3, 4)]
    return pd.concat(frames)
