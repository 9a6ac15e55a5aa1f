"""A city scenario's tables."""

from collections.abc import Mapping

import pandas as pd

from spatialmw.city.report.charts import OUTCOMES, PARAMETERS
from spatialmw.city.report.view import View
from spatialmw.report import formats
from spatialmw.report.document import Columns, Table

MOST_UNFOLDED = 20
MEANINGS = {
    "epsilon": "ε: how readily workers change home and workplace",
    "bite": "Rise in the low wage for each 1% rise in the minimum",
    "scale_elasticity": "ζ: fall in output for each 1% rise in unit cost",
    "substitution": "σ: elasticity of substitution between groups",
    "housing_share": "h: share of income spent on housing",
    "matching_elasticity": "η: elasticity of matches to the unemployed",
    "recruiting_cost": "Mean recruiting cost, as a share of the wage",
    "separation_rate": "ξ: separation rate; it affects no counterfactual",
}


def totals_table(view: View) -> Table:
    areas = {"treated": "Treated area", "rest": "Rest of zone"} if view.area == "treated" else {}
    rows = []
    for area, label in (areas | {"zone": "Whole zone"}).items():
        for group in view.results.summary["welfare"]:
            jobs = view.total("employment", group, area)
            names = ("employment", "employment_probability", "in_commuters", "residents")
            percents = {f"{name}_percent": view.total(name, group, area).percent for name in names}
            rows.append(
                {"area": label, "group": group, "jobs": jobs.before, "jobs_change": jobs.difference, **percents}
            )
    columns: Columns = {
        "area": ("Area", str),
        "group": ("Group", str),
        "jobs": ("Jobs", formats.count),
        "jobs_change": ("Change", formats.signed_count),
        "employment_percent": ("In percent", formats.percent),
        "employment_probability_percent": ("Chance of a job", formats.percent),
        "in_commuters_percent": ("In-commuters", formats.percent),
        "residents_percent": ("Residents", formats.percent),
    }
    note = (
        "In-commuters cross the area's edge; for the whole zone, any location's edge. Residents include the unemployed."
    )
    return Table(f"{view.prefix}totals", "Jobs, commuting and migration", pd.DataFrame(rows), columns, note)


def locations_table(view: View) -> Table:
    frame = view.by_location.sort_values(["treated", "jobs"], ascending=False).drop(columns=["lat", "lon"])
    columns: Columns = {
        "id": ("Id", str),
        "name": ("Location", str),
        "jobs": ("Jobs", formats.count),
        "jobs_change": ("Change", formats.signed_count),
        "employment_percent": ("In percent", formats.percent),
        "in_commuters_percent": ("In-commuters", formats.percent),
        "residents_percent": ("Residents", formats.percent),
        "rent_percent": ("Rent", formats.percent),
    }
    caption = f"{view.adjective}workers by location".capitalize()
    return Table(f"{view.prefix}locations", caption, frame, columns, folded=len(frame) > MOST_UNFOLDED)


def welfare_table(view: View) -> Table:
    columns: Columns = {"group": ("Group", str)} | {
        name: (heading, formats.ratio)
        for name, heading in (("search", "Expected"), ("employed", "If employed"), ("unemployed", "If unemployed"))
    }
    note = "Changes in utility, as real income. Landlords, owners of firms and taxpayers are not counted."
    return Table(f"{view.prefix}welfare", "Welfare across the zone", view.results.tables["welfare"], columns, note)


def elasticity_tables(view: View) -> list[Table]:
    tables = view.results.tables
    outcomes = OUTCOMES | {"employment_probability": "Chance of a job"}
    by_size: Columns = {"percent": ("Rise", "{:g}%".format)} | {
        name: (label, formats.decimal) for name, label in outcomes.items()
    }
    note = "Log change over the log change in the minimum wage."
    caption = "Low-wage elasticities by the size of the rise"
    shown = [Table(f"{view.prefix}by_size", caption, tables["by_size"], by_size | {"status": ("", str)}, note, True)]
    if "decomposition" in tables:
        effects: Columns = {
            name: (name.capitalize(), formats.decimal) for name in ("wage", "employment", "rent", "total")
        }
        columns: Columns = {"outcome": ("Outcome", OUTCOMES.__getitem__), **effects}
        caption = "The wage, employment and rent effects of a small rise"
        shown.append(Table(f"{view.prefix}decomposition", caption, tables["decomposition"], columns, folded=True))
    return shown


def remarks(runs: pd.DataFrame) -> pd.Series:
    """Marks the run that the report uses, and those that went wrong."""
    return runs["status"].mask(runs["chosen"], "used").replace("solved", "")


def sensitivity_table(view: View) -> Table:
    frame = view.sensitivity
    frame = frame.assign(status=remarks(frame))
    columns: Columns = {
        "parameter": ("Assumption", PARAMETERS.__getitem__),
        "value": ("Value", formats.setting),
        "jobs_change": ("Jobs, treated", formats.signed_count),
        "zone_jobs_change": ("Jobs, zone", formats.signed_count),
        "in_commuters": ("In-commuters", formats.ratio),
        "residents": ("Residents", formats.ratio),
        "rent": ("Rent", formats.ratio),
        "welfare": ("Welfare", formats.ratio),
        "status": ("", str),
    }
    caption = f"Changes for {view.adjective}workers under other assumptions"
    return Table(f"{view.prefix}sensitivity", caption, frame, columns, folded=bool(view.prefix))


def parameters_table(views: Mapping[str, View]) -> Table:
    frame = pd.DataFrame({"parameter": list(MEANINGS), "meaning": list(MEANINGS.values())})
    values = {
        f"value_{name}": [float(view.results.summary["parameters"][key]) for key in MEANINGS]
        for name, view in views.items()
    }
    columns: Columns = {"parameter": ("Key", str), "meaning": ("Meaning", str)}
    numbers: Columns = {f"value_{name}": (name if len(views) > 1 else "Value", formats.setting) for name in views}
    note = " ".join(
        f"{name + ': ' if len(views) > 1 else ''}{summary['baseline'].capitalize()} flows as the baseline, solved in "
        f"{summary['iterations']} iterations to an error of {summary['residual']:.0e}."
        for name, summary in ((name, view.results.summary) for name, view in views.items())
    )
    return Table("parameters", "Parameters", frame.assign(**values), {**columns, **numbers}, note)
