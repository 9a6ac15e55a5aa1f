"""A study's results beside those printed in Farrokhi and Jinkins (2019)."""

from collections.abc import Iterator

import pandas as pd

from spatialmw.data.results import Results
from spatialmw.report.published import FIRST_COLUMNS, marked
from spatialmw.skills.settings import GreatCircle, Parameters

# Each has a mean and a standard deviation.
STATISTICS = {"remoteness": (1.30, 0.18), "population": (57_480, 223_960), "premium": (1.40, 0.09), "coast": (533, 346)}
COAST_SLOPES = (-0.0135, -0.0126, -0.0127, -0.0683, -0.0627)
SLOPES = {  # table, column, term
    (2, 2, "remoteness"): -0.118,
    (2, 2, "college"): 0.474,
    (2, 2, "population"): 0.05,
    (2, 4, "college:remoteness"): -0.117,
    (2, 4, "college:population"): 0.0155,
    (3, 1, "remoteness"): -0.191,
    **{(3, column, "coast"): slope for column, slope in enumerate(COAST_SLOPES, start=2)},
    (10, 4, "college:remoteness"): -0.0941,
    (12, 1, "population"): 0.054,
    (12, 2, "population"): 0.0165,
    (12, 3, "population"): 0.207,
    (13, 1, "skill_ratio"): 0.0553,
    (14, 3, "remoteness"): -0.0942,
    (14, 3, "population"): 0.0136,
}
MODE_COSTS = {"truck": (1.2526, 0), "rail": (1.1165, 0.9766), "water": (2.1261, 1.221), "air": (0.4866, 1.7748)}
OLS = {"theta": 1 / 0.055, "rho": 0.092, "alpha": 0.319}
SHAPLEY = {"goods_price": 16.5, "high_amenity": 15.7, "productivity": 2.4, "skill_bias": 10.0, "relative_amenity": 55.3}
FIVE_TIMES = {"high": -17.1, "low": -21.8}
CALIFORNIA = {  # there, and in the rest of the country
    ("wage", "high"): (11.4, -0.4),
    ("wage", "low"): (7.4, -1.1),
    ("skill_premium", "all"): (3.4, 0.7),
    ("employment", "high"): (42.9, -4.0),
    ("employment", "low"): (3.9, -0.4),
    ("goods_price", "all"): (-5.0, -0.7),
    ("living_cost", "all"): (6.9, -1.4),
    ("real_wage", "high"): (4.0, 1.0),
    ("real_wage", "low"): (0.6, 0.3),
}
Row = tuple[str, str, float, float]


def versus_published(results: Results) -> pd.DataFrame:
    """Only what this run computed: a parameter that it took from the paper is not listed as its own."""
    rows = [*_facts(results), *_estimates(results), *_experiments(results)]
    frame = pd.DataFrame(rows, columns=FIRST_COLUMNS).dropna()
    used = frame["table"].map({"§5.2": "the reading of five times the costs"})
    return marked(frame, used.astype(object).mask(frame["item"].str.startswith("Employment"), "California's shock"))


def _facts(results: Results) -> Iterator[Row]:
    yield "Table 1", "Locations", 1267, len(results.tables["places"])
    ours = results.tables["statistics"].set_index("variable")
    for name, (mean, spread) in STATISTICS.items():
        if name not in ours.index:
            continue
        yield "Table 1", f"Mean of {name}", mean, ours.loc[name, "mean"]
        yield "Table 1", f"Standard deviation of {name}", spread, ours.loc[name, "std"]
    for row in results.tables["regressions"].itertuples():
        if published := SLOPES.get((row.table, row.column, row.term)):
            item = f"Column {row.column}: {row.outcome} on {row.term}".replace("_", " ").replace(":r", " × r")
            yield f"Table {row.table}", item.replace(":p", " × p"), published, row.estimate


def _estimates(results: Results) -> Iterator[Row]:
    if "modes" in results.tables:
        item = "Cost per width of the country: road in the paper, all goods in ours"
        yield "Table 4", item, GreatCircle().road_cost, results.summary["distance_cost"]
        for row in results.tables["modes"].itertuples():
            yield "Table 4", f"Variable cost, {row.mode}", MODE_COSTS[row.mode][0], row.variable
            yield "Table 4", f"Fixed cost, {row.mode}", MODE_COSTS[row.mode][1], row.fixed
    for row in results.tables["elasticities"].itertuples():
        table, used = ("§4.2.2" if row.parameter == "alpha" else "Table 5"), row.source == "estimated"
        if row.parameter in OLS:
            yield table.replace("§4.2.2", "Table 6"), f"{row.parameter}, OLS", OLS[row.parameter], row.ols
        item = f"{row.parameter}, IV" + ("" if used else " (ours is not used)")
        yield table, item, getattr(Parameters(), row.parameter), row.iv
    for row in results.tables["decomposition"].query("geography == 'goods_price'").itertuples():
        yield "Table 7", f"Shapley share of {row.term.replace('_', ' ')}, %", SHAPLEY[row.term], 100 * row.share


def _experiments(results: Results) -> Iterator[Row]:
    summary = results.summary
    if summary["shocks"][0]["percent"] == 400:
        for group, published in FIVE_TIMES.items():
            item = f"Welfare of the {group}-skilled at five times the trade costs, %"
            yield "§5.2", item, published, 100 * (summary["welfare"][group] - 1)
    region = summary.get("region")
    if not region or region["name"] != "California":
        return
    yield "§5.3", "California's productivity, with intensities summing to 1, %", 9.0, region["normalised_productivity"]
    yield "§5.3", "California's skill bias, %", 8.8, region["skill_bias"]
    for group, published in {"high": 1.3, "low": 0.3}.items():
        yield "Table 9", f"Welfare of the {group}-skilled, %", published, 100 * (region["welfare"][group] - 1)
    for row in results.tables["region_averages"].itertuples():
        if both := CALIFORNIA.get((row.variable, row.group)):
            name = row.variable.replace("_", " ").capitalize() + ("" if row.group == "all" else f", {row.group} skill")
            yield "Table 9", f"{name}, California, %", both[0], row.treated
            yield "Table 9", f"{name}, elsewhere, %", both[1], row.rest
