"""A simulated survey of the demo's three states, and their minimum wages."""

from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.config.demo import Demo
from spatialmw.data.storage import write_csv
from spatialmw.impact.plan import DEMO_LAW, DEMO_SURVEY

YEAR, LAST_YEAR = 2019, 2024
MINIMUMS = {"91": 9.25, "92": 10.0, "93": 9.5}  # as in the city part's demo, and unchanged after it
# Each sector's share of jobs, and its pay relative to the rest in logs.
SECTORS = {"72": (0.12, -0.55), "44": (0.14, -0.35), "62": (0.2, 0.0), "31": (0.18, 0.1), "54": (0.36, 0.25)}


def write_demo(folder: Path, settings: Demo, per_state: int = 2000) -> None:
    rng, size = np.random.default_rng([settings.seed, 13]), per_state * len(MINIMUMS)
    shares, premiums = np.array(list(SECTORS.values())).T
    sector, age, female = (
        rng.choice(len(shares), size, p=shares),
        rng.integers(16, 66, size),
        rng.integers(2, size=size),
    )
    worth = 2.95 + premiums[sector] - 0.4 * (age < 25) - 0.1 * female + rng.normal(0, 0.42, size)
    part_time = rng.random(size) < np.where(worth < 2.6, 0.55, 0.12)
    workers = {"year": YEAR, "month": rng.integers(1, 13, size), "state": np.repeat(list(MINIMUMS), per_state)}
    workers |= {"weight": round(settings.jobs / size, 2), "age": age, "female": female}
    workers |= {"sector": np.array(list(SECTORS))[sector], "hours": np.where(part_time, rng.integers(10, 30, size), 40)}
    wage = np.maximum(np.exp(worth), np.repeat(list(MINIMUMS.values()), per_state))
    write_csv(folder / DEMO_SURVEY, pd.DataFrame(workers | {"wage": wage.round(2)}))
    rows = [(state, f"{year}-01-01", rate) for state, rate in MINIMUMS.items() for year in (YEAR, LAST_YEAR)]
    write_csv(folder / DEMO_LAW, pd.DataFrame(rows, columns=["state", "date", "minimum_wage"]))
