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
    "tipped": ("tips", {0: "Not tipped", 1: "Tipped"}),
}


def median(workers: pd.DataFrame, column: str) -> float:
    return float(np.quantile(workers[column], 0.5, weights=workers["jobs"], method="inverted_cdf"))


def totals(workers: pd.DataFrame, groups: pd.Series) -> pd.DataFrame:
    """Sums by group, with the number of distinct survey records behind all its jobs and behind the affected ones."""
    jobs, affected = workers["jobs"], workers["direct"] | workers["indirect"]
    hourly, yearly = jobs * affected * (workers["w2"] - workers["w1"]), workers["paid_hours"] * WEEKS
    parts = {
        "jobs": jobs,
        "directly_affected": jobs * workers["direct"],
        "indirectly_affected": jobs * workers["indirect"],
    }
    parts |= {"raise_hourly": hourly, "raise_total": hourly * yearly, "payroll": jobs * workers["w1"] * yearly}
    parts["direct_log_raise"] = parts["directly_affected"] * np.log(workers["w2"] / workers["w1"])
    for name, counted in (("records", jobs > 0), ("affected_records", affected & (jobs > 0))):
        parts[name] = counted & ~workers["row"].where(counted).duplicated()
    sums = pd.DataFrame(parts).groupby(groups, observed=True).sum()
    reached = sums["directly_affected"] + sums["indirectly_affected"]
    return sums.assign(
        raise_hourly=(sums["raise_hourly"] / reached).fillna(0.0),
        share_affected=reached / sums["jobs"],
        payroll_percent=100 * sums["raise_total"] / sums["payroll"],
    )


def by_group(workers: pd.DataFrame, parameters: Parameters) -> pd.DataFrame:
    """category, group, the columns of `totals`, and `price_percent` for industries. Thin cells are blank."""
    tables = {"all": totals(workers, pd.Series("Everyone", workers.index))}
    for column, (category, labels) in CATEGORIES.items():
        if column in workers and workers[column].notna().any():
            if isinstance(next(iter(labels)), str):
                codes = pd.Index(list(labels)).get_indexer(workers[column])
            else:
                codes = np.where(
                    workers[column].isna(), -1, np.searchsorted(list(labels), workers[column], "right") - 1
                )
            names = [*labels.values(), "Not known"]
            tables[category] = totals(workers, pd.Series(pd.Categorical.from_codes(codes % len(names), names)))
    table = pd.concat(tables, names=["category", "group"]).reset_index().astype({"group": str})
    shares = {name: parameters.sector_labor_shares.get(code, parameters.labor_share) for code, name in SECTORS.items()}
    table["price_percent"] = table["payroll_percent"] * table["group"].map(shares).where(
        table["category"] == "industry"
    )

    part = table["category"] != "all"
    counts = table.columns.drop(["category", "group", "records", "affected_records"])
    table.loc[part & (table["records"] < FEWEST_RECORDS), counts] = np.nan
    thin = table["affected_records"].between(1, FEWEST_RECORDS - 1)
    table.loc[part & thin, counts.drop(["jobs", "payroll"])] = np.nan
    return table
