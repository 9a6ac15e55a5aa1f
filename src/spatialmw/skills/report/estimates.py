"""The tables of a skills study's estimates."""

from functools import partial
from typing import Any

import pandas as pd

from spatialmw.data.results import Results
from spatialmw.report import formats
from spatialmw.report.document import Columns, Table
from spatialmw.report.formats import share
from spatialmw.report.regressions import regression_table
from spatialmw.skills.report.charts import SCALINGS
from spatialmw.skills.report.exhibits import parameter_label

NAMES = {
    "goods_price": "Geography: price of goods",
    "mean_trade_cost": "Mean trade cost",
    "high_amenity": "Amenity",
    "skill_bias": "Skill bias",
    "college_population": "College workers",
    "population": "Workers",
    "coast": "Km to the coast",
    "industry_skill": "Industry's college share",
    "occupation_skill": "Occupation's college share",
}
CAPTIONS = {
    3: "The premium, size and remoteness across places",
    12: "Wages, skills and size",
    13: "The premium and the skill mix",
    14: "The premium and remoteness, with and without weights",
    2: "Workers' log wages and remoteness",
    10: "Workers' log wages, given industry and occupation",
}
three = partial(formats.decimal, digits=3)


def _name(term: str) -> str:
    return " × ".join(NAMES.get(factor, factor.replace("_", " ").capitalize()) for factor in term.split(":"))


def statistics_table(statistics: pd.DataFrame) -> Table:
    def number(value: float) -> str:
        return formats.count(value) if value >= 100 else formats.decimal(value)

    headings = {"mean": "Mean", "std": "S.d.", "min": "Least", "max": "Most"}
    columns: Columns = {"variable": ("", _name)} | {name: (heading, number) for name, heading in headings.items()}
    return Table("skills_statistics", "The places, unweighted", statistics, columns)


def regression_tables(regressions: pd.DataFrame, numbers: list[int]) -> list[Table]:
    tables = []
    for number in numbers:
        rows = regressions[regressions["table"] == number]
        if rows.empty:
            continue
        models = rows.drop_duplicates("column")
        facts = {
            "R²": list(map(three, models["r_squared"])),
            "Effects": [effects or "none" for effects in models["effects"]],
            "Weighted": ["yes" if weighted else "no" for weighted in models["weighted"]],
        }
        headings, note = "(" + rows["column"].astype(str) + ")", "Variables are in logs, and errors are robust."
        if number in (2, 10):
            note = "Places' variables are in logs. Given sex, race and experience; clustered by place."
        else:
            headings += " " + rows["outcome"].map(_name)
        terms, name = {term: _name(term) for term in rows["term"]}, f"skills_regressions_{number}"
        tables.append(regression_table(name, CAPTIONS[number], rows.assign(column=headings), terms, facts, note, 3))
    return tables


def elasticities_table(results: Results, truth: dict[str, Any] | None) -> Table:
    frame = results.tables["elasticities"]
    columns: Columns = {
        "parameter": ("Parameter", parameter_label),
        "ols": ("OLS", three),
        "ols_error": ("S.e.", three),
    }
    columns |= {"iv": ("IV", three), "iv_error": ("S.e.", three)}
    columns |= {"first_stage_f": ("First-stage F", partial(formats.decimal, digits=1))}
    columns |= {"used": ("Used", three), "source": ("Source", str)}
    if truth:
        frame, columns = (
            frame.assign(truth=frame["parameter"].map(truth["parameters"])),
            columns | {"truth": ("Truth", three)},
        )
    note = (
        "Weighted by workers. Errors are robust, and take the rows above as known. "
        "For ρ and φ, F is the smaller of the two conditional statistics."
    )
    return Table("skills_elasticities", "The elasticities", frame, columns, note)


def modes_table(results: Results, truth: dict[str, Any] | None) -> Table:
    frame = results.tables["modes"]
    columns: Columns = {"mode": ("Mode", str)}
    cost = three(results.summary["distance_cost"])
    note = f"By gravity, all goods together cost {cost} in logs per width of the country. "
    if frame["variable"].isna().all():
        columns |= {
            "logit_slope": ("Logit slope, less the truck's", three),
            "logit_intercept": ("Logit intercept", three),
        }
        note += "Without rasters the level of mode costs is not identified, and the model does not use these estimates."
    else:
        columns |= {"variable": ("Variable cost", three), "fixed": ("Fixed cost", three)}
        note += "A mode costs exp(variable × distance + fixed)."
    if truth:
        frame = frame.assign(true_variable=truth["variable"], true_fixed=truth["fixed"])
        columns |= {"true_variable": ("True variable", three), "true_fixed": ("True fixed", three)}
    return Table("skills_modes", "Shipping costs by mode", frame, columns, note)


def mode_variants_tables(variants: pd.DataFrame) -> list[Table]:
    costs = variants.set_index("variant").filter(regex="^(variable|fixed)_").T.reset_index(names="cost")
    columns: Columns = {"cost": ("Cost", lambda name: name.replace("_", ", ").capitalize())}
    columns |= {variant: (variant, three) for variant in variants["variant"]}
    note = (
        "At σ = 9, as in Allen and Arkolakis (2014). Their objective, each mode's mean share, can be met at any "
        "logit slopes, and two are shown."
    )
    spread: Columns = {"variant": ("", str), "mean": ("Mean", three), "median": ("Median", three)}
    spread |= {"min": ("Least", three), "max": ("Most", three)}
    return [
        Table("skills_mode_variants", "Shipping costs under other data and objectives", costs, columns, note),
        Table("skills_cost_spread", "The trade costs between areas that each implies", variants[list(spread)], spread),
    ]


def geography_table(shares: pd.DataFrame) -> Table:
    columns: Columns = {"scale": ("Costs between places", SCALINGS.__getitem__), "times": ("Times", formats.setting)}
    columns |= {"mean_cost": ("Mean cost", formats.decimal), "share": ("Shapley share", share)}
    note = "The data and elasticities stay, and the fundamentals are found again."
    return Table("skills_geography_range", "Geography's share under other trade costs", shares, columns, note)


def decomposition_table(decomposition: pd.DataFrame) -> Table:
    frame = decomposition[decomposition["geography"] == "goods_price"]
    columns: Columns = {"term": ("Log of", _name), "estimate": ("Slope", three), "std_error": ("S.e.", three)}
    columns |= {"alone": ("R² alone", share), "share": ("Shapley share", share)}
    shares = decomposition.set_index("term")["share"]
    note = (
        f"The shares sum to R², {share(frame['r_squared'].iloc[0])}. Measured by remoteness, geography's share is "
        f"{share(shares['remoteness'])}; by the mean trade cost, {share(shares['mean_trade_cost'])}."
    )
    return Table("skills_decomposition", "What the variation in the log premium goes with", frame, columns, note)
