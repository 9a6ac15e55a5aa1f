"""Who is affected, by the survey's own categories, from `Impact.workers`.

A sector's prices rise by the rise in its payroll times labour's share of its costs.
"""

import numpy as np
import pandas as pd

from spatialmw.impact.model.wages import WEEKS
from spatialmw.impact.settings import Parameters

FEWEST_RECORDS = 30  # a cell that rests on fewer is left blank
SECTORS = {
    **{"11": "Agriculture", "21": "Mining", "22": "Utilities", "23": "Construction", "31": "Manufacturing"},
    **{"42": "Wholesale", "44": "Retail", "48": "Transport", "51": "Information", "52": "Finance", "53": "Real estate"},
    **{"54": "Professional services", "55": "Management", "56": "Support services", "61": "Education"},
    **{"62": "Health and social care", "71": "Arts and recreation", "72": "Hotels and restaurants"},
    **{"81": "Other services", "92": "Government"},
}
# Column → its heading, and the label of each code or of the band that starts there.
CATEGORIES: dict[str, tuple[str, dict]] = {
    "female": ("sex", {0: "Men", 1: "Women"}),
    "race": ("race", {race: race.title() for race in ("white", "black", "hispanic", "other")}),
    "education": (
        "education",
        dict(enumerate(("Below high school", "High school", "Some college", "College", "Advanced degree"), 1)),
    ),
    "age": ("age", {0: "Under 20", 20: "20 to 24", 25: "25 to 39", 40: "40 to 54", 55: "55 and over"}),
    "hours": ("hours", {0: "Under 20 a week", 20: "20 to 34", 35: "35 or more"}),
    "sector": ("industry", SECTORS),
    "restaurant": ("restaurants", {0: "Other employers", 1: "Restaurants"}),
    "tipped": ("tips", {0: "Not tipped", 1: "Tipped"}),
}


def median(workers: pd.DataFrame, column: str) -> float:
    return float(np.quantile(workers[column], 0.5, weights=workers["jobs"], method="inverted_cdf"))


def _terms(workers: pd.DataFrame) -> pd.DataFrame:
    """What each row adds to its group. A survey record counts once, though it stands in several regimes."""
    jobs, affected = workers["jobs"], workers["direct"] | workers["indirect"]
    hourly, yearly = jobs * affected * (workers["w2"] - workers["w1"]), workers["paid_hours"] * WEEKS
    direct, logs = jobs * workers["direct"], np.log(workers["w2"] / workers["w1"])
    terms = {"jobs": jobs, "directly_affected": direct, "indirectly_affected": jobs * workers["indirect"]}
    terms |= {"raise_hourly": hourly, "raise_total": hourly * yearly, "payroll": jobs * workers["w1"] * yearly}
    for name, counted in (("records", jobs > 0), ("affected_records", affected & (jobs > 0))):
        terms[name] = counted & ~workers["row"].where(counted, -1).duplicated()
    return pd.DataFrame(terms | {"direct_log_raise": direct * logs}, dtype=float)


def by_group(workers: pd.DataFrame, parameters: Parameters) -> pd.DataFrame:
    """A row for each category and group; `price_percent` is for industries. Thin cells are blank."""
    terms = _terms(workers)
    tables = {"all": terms.sum().to_frame("Everyone").T}
    for column, (category, labels) in CATEGORIES.items():
        if column in workers and workers[column].notna().any():
            code, found = pd.factorize(workers[column], use_na_sentinel=False)
            if isinstance(next(iter(labels)), str):
                label = pd.Index(list(labels)).get_indexer(found)
            else:
                label = np.where(found.isna(), -1, np.searchsorted(list(labels), found, "right") - 1)
            names = [*labels.values(), "Not known"]
            tables[category] = terms.groupby(label[code] % len(names)).sum().rename(index=dict(enumerate(names)))
    table = pd.concat(tables, names=["category", "group"]).reset_index()
    reached = table["directly_affected"] + table["indirectly_affected"]
    table["raise_hourly"] = (table["raise_hourly"] / reached).fillna(0.0)
    table["share_affected"] = reached / table["jobs"]
    table["payroll_percent"] = 100 * table["raise_total"] / table["payroll"]
    shares = {name: parameters.sector_labor_shares.get(code, parameters.labor_share) for code, name in SECTORS.items()}
    passed_on = table["group"].map(shares).where(table["category"] == "industry")
    table["price_percent"] = table["payroll_percent"] * passed_on

    part = table["category"] != "all"
    counts = table.columns.drop(["category", "group", "records", "affected_records"])
    table.loc[part & (table["records"] < FEWEST_RECORDS), counts] = np.nan
    thin = table["affected_records"].between(1, FEWEST_RECORDS - 1)
    table.loc[part & thin, counts.drop(["jobs", "payroll"])] = np.nan
    return table
