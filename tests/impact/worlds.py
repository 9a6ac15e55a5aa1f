"""A small simulated region: two states with jobs, and commuters from a third."""

from datetime import date

import numpy as np
import pandas as pd

import spatialmw

NAMES = {
    "4459000": "Providence city, RI",
    "44007-rest": "Rest of Providence County, RI",
    "44003": "Kent County, RI",
    "25005": "Bristol County, MA",
    "44001": "Bristol County, RI",
    "09015": "Windham County, CT",
}
LAW = {"44": {2020: 11.5, 2023: 13, 2027: 17, 2030: 17}, "25": {2020: 14.25, 2028: 18.5, 2030: 18.5}}
STEPS = {date(2027, 1, 1): 18, date(2029, 3, 1): 21}


def law(place, day):
    return [rate for year, rate in LAW[place[:2]].items() if year <= day.year][-1]


def survey(seed=0, size=120):
    rng = np.random.default_rng(seed)
    columns = {"year": rng.choice([2022, 2023], size), "month": rng.integers(1, 13, size)}
    columns |= {"state": rng.choice(list(LAW), size), "weight": rng.uniform(50, 500, size)}
    return pd.DataFrame(columns | {"wage": rng.lognormal(2.9, 0.45, size), "hours": rng.integers(8, 50, size)})


def flows(seed=0):
    rng = np.random.default_rng(seed)
    ends = [(home, work, group) for home in NAMES for work in list(NAMES)[:-1] for group in ("low", "mid", "high")]
    return [(*own, int(rng.integers(1, 900))) for own in ends if rng.random() < 0.8]


def write(folder, workers=None, with_flows=True, **settings):
    """A scenario, as the mapping that `spatialmw.solve` takes."""
    rows = [(state, f"{year}-01-01", rate) for state, own in LAW.items() for year, rate in own.items()]
    tables = {"workers": survey() if workers is None else workers}
    tables["state_minimum_wage"] = pd.DataFrame(rows, columns=["state", "date", "minimum_wage"])
    if with_flows:
        tables["flows"] = pd.DataFrame(flows(), columns=["residence", "workplace", "group", "workers"])
        tables["locations"] = pd.DataFrame({"id": list(NAMES), "name": list(NAMES.values())})
    for name, table in (tables := tables | settings.pop("data", {})).items():
        table.to_csv(folder / f"{name}.csv", index=False)
    proposal = {} if "proposals" in settings else {"proposal": {"where": "44", "steps": STEPS}}
    return {"model": "impact", "data": {name: f"{folder}/{name}.csv" for name in tables}, **proposal, **settings}


def values(scenario, column="value"):
    table = spatialmw.solve(scenario).changes
    return dict(
        zip(table[["date", "area", "by", "variable"]].itertuples(index=False, name=None), table[column], strict=True)
    )
