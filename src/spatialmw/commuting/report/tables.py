"""The tables of the national study."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from spatialmw.commuting.report.labels import SCENARIOS, TERMS
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Table, Text
from spatialmw.report.published import published_table
from spatialmw.report.regressions import regression_table

LINKS = (
    "The commuting link is high where a county's workers come from places that send it few of their residents. The "
    "migration link is high where its jobs are held by its own residents. Nearby means within the longest commute."
)
REGRESSIONS = {
    "commuting": "Commuters",
    "epsilon": "Commuters, slope imposed",
    "joint": "Commuters, joint",
    "goods": "Shipments",
    "trade": "Model trade share",
    "rents": "Model rent",
}
EPSILONS = {
    "epsilon": "Instrumented",
    "least_squares": "Least squares",
    "joint": "Joint, instrumented",
    "joint_least_squares": "Joint, least squares",
    "first_stage": "First stage",
}
ESTIMATED = {
    "log_wage": "Log wage (ε)",
    "log_km": "Log distance",
    "log_productivity": "Log productivity",
    "share": "Log share",
    "house_value": "Log house value",
}


def counties(facts: pd.DataFrame, sweep: pd.DataFrame) -> Table:
    frame = facts[["name", "zone", "jobs", "residents", "wage", "productivity", "own_share"]]
    frame = frame.join(facts.filter(like="partial_")).join(
        sweep[["employment", "residents", "wage"]].add_suffix("_elasticity")
    )
    columns: Columns = {"name": ("County", str), "jobs": ("Jobs", formats.count)}
    headings = {"own_share": "Residents who work there", "employment_elasticity": "Elasticity of jobs"}
    headings |= {"residents_elasticity": "of residents", "wage_elasticity": "of the wage"}
    columns |= {name: (heading, formats.decimal) for name, heading in headings.items()}
    largest, note = frame.nlargest(10, "jobs"), "The CSV has every county."
    return Table("commuting_counties", "The largest counties", largest, columns, note, data=frame.reset_index())


def explanations(tables: Mapping[str, pd.DataFrame]) -> list[Table]:
    caption = "What explains the elasticity of jobs"
    standardised = _regressions("standardised", f"{caption}, in standard deviations", tables["standardised"])
    return [_regressions("explained", caption, tables["explained"], LINKS), replace(standardised, folded=True)]


def intensity(estimates: pd.DataFrame) -> Table:
    note = "The outcome is log jobs in columns 1 and 3, log residents in 2 and 4, and jobs per resident in 5 to 8."
    return replace(_regressions("intensity", "What explains size and commuting", estimates, note), folded=True)


def _regressions(name: str, caption: str, estimates: pd.DataFrame, note: str = "") -> Table:
    terms = {term: label for term, label in TERMS.items() if term in set(estimates["term"])}
    return regression_table(f"commuting_{name}", caption, estimates, terms, _facts(estimates), note)


def _facts(estimates: pd.DataFrame) -> dict[str, list[str]]:
    columns = estimates.groupby("column", sort=False).first()
    labels = {"r_squared": "R²", "within_r_squared": "Within R²", "first_stage_f": "First-stage F"}
    return {
        label: ["" if pd.isna(value) else formats.decimal(value) for value in columns[name]]
        for name, label in labels.items()
        if name in columns and columns[name].notna().any()
    }


def estimates(frame: pd.DataFrame) -> list[Table]:
    def table(name: str, caption: str, headings: Mapping[str, str], note: str) -> Table:
        rows = pd.concat(frame[frame["column"] == key].assign(column=heading) for key, heading in headings.items())
        rows.loc[rows["first_stage_f"].notna().to_numpy(), rows.filter(like="r_squared").columns] = None
        terms = {term: label for term, label in ESTIMATED.items() if term in set(rows["term"])}
        return regression_table(f"commuting_{name}", caption, rows, terms, _facts(rows), note)

    note = (
        "The outcome is log commuters, and in the first stage the log wage. The joint columns estimate the slope on "
        "distance, and the first two take it from gravity. With residence effects, and clustered by workplace."
    )
    gravity = "Outcomes are in logs. Gravity has effects for both ends and is clustered by both. ε is instrumented."
    return [
        table("epsilon", "ε, instrumented by productivity and by least squares", EPSILONS, note),
        table("estimates", "Gravity, ε, and two checks", REGRESSIONS, gravity),
    ]


def shares(frame: pd.DataFrame) -> Table:
    columns: Columns = {"share": ("Share of", str)} | {name: (name, formats.decimal) for name in frame.columns[1:]}
    return Table("commuting_shares", "Commuting across counties and commuting zones", frame, columns)


def robustness(frame: pd.DataFrame, county: str) -> Table:
    columns: Columns = {"variant": ("Variant", str), "elasticity": (f"Elasticity of jobs in {county}", formats.decimal)}
    columns |= {name: (label, formats.percent) for name, label in SCENARIOS.items() if name in frame}
    return Table(
        "commuting_robustness", "How the answers move", frame, columns, "The last columns are changes in welfare."
    )


def comparison(frame: pd.DataFrame) -> list[Block]:
    if "truth" in frame:
        columns: Columns = {"item": ("Quantity", str), "truth": ("Truth", formats.decimal)}
        columns["estimate"] = ("From the files", formats.decimal)
        return [Table("commuting_truth", "The national model beside the simulation's truth", frame, columns)]
    text = (
        "The paper covers 3,111 counties with jobs from 2007, commuting from 2006-10 and deficits from shipments "
        "between 123 areas, and does not state a county's distance to itself. A study with other flows, deficits or "
        "settings will differ a little everywhere."
    )
    in_text = frame["table"].str.startswith(("Section", "Footnote"))
    return [
        Text(text),
        published_table("commuting_published", "Beside the paper's text", frame[in_text]),
        published_table("commuting_published_tables", "Beside the paper's tables", frame[~in_text]),
    ]
