"""The many-city study's sections of a report."""

from dataclasses import replace

import pandas as pd

from spatialmw.city.many.report import charts
from spatialmw.city.many.report.illustration import illustration
from spatialmw.city.model.compare import equality_of_epsilon, welfare_summary
from spatialmw.city.report.opening import MODEL, WHOSE, against_studies
from spatialmw.city.report.study import GMM_NOTE, matching_table
from spatialmw.city.report.tables import MEANINGS
from spatialmw.data.results import Results
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Section, Table, Text
from spatialmw.report.ledger import ledger_tables
from spatialmw.report.published import published_table

HEADLINE = 5.0
MEASURES = {"search": "Search", "employed": "If employed", "unemployed": "If unemployed"}


def many_sections(
    results: Results, true_epsilon: float | None, published: pd.DataFrame | None, opening: bool = True
) -> list[Section]:
    """Without `opening`, the study's scenarios lead the report and have explained the model."""
    tables = results.tables
    lead: list[Block] = [Text("No zone could be solved. The table of those left out says why.", "lead")]
    planted = "" if true_epsilon is None else f" The simulated economy has ε = {true_epsilon:g} everywhere."
    exhibits: list[Block] = [Text(_mobility(tables["epsilon"]) + planted)]
    if tables["epsilon"]["estimate"].notna().any():
        exhibits += [charts.epsilon_figure(tables["epsilon"], true_epsilon), _epsilon_table(tables["epsilon"])]
    if len(tables["areas"]):
        exhibits.append(charts.baseline_figure(tables["areas"]))
    if len(tables["elasticities"]):
        named = tables["elasticities"].merge(tables["areas"][["area", "name"]])
        low = named[named["group"] == "low"]
        percent = min(low["percent"], key=lambda size: abs(size - HEADLINE))
        headline, bite = low[low["percent"] == percent], results.summary["parameters"]["bite"]
        lead = [Text(_answer(headline, percent, results), "lead")]
        if opening and bite:
            lead += against_studies(((1 + percent / 100) ** headline["employment"] - 1) / (bite * percent / 100))
        lead.append(charts.elasticities_figure(headline, percent))
        exhibits += [charts.mobility_figure(headline, percent), charts.size_figure(low), _elasticities_table(named)]
        exhibits += _welfare_tables(tables["welfare"], percent)
    if len(tables["skipped"]):
        columns: Columns = {"name": ("Area or zone", str), "reason": ("Why", str)}
        caption = f"Left out of the rises: {len(tables['skipped'])}"
        lead.append(Table("cities_skipped", caption, tables["skipped"], columns, folded=len(lead) > 1))
    paper = []
    if published is not None:
        note = "The paper names only some of its counties, and several of its equations are read differently here."
        exhibits.append(published_table("cities_versus_published", "Beside Pérez Pérez (2022)", published, note))
        exhibits += [charts.zones_figure(tables["locations"])] if len(tables.get("locations", ())) else []
        paper.append(illustration())
    return [
        Section("The same rise in many cities", lead, opening=opening, folded=not opening),
        Section("Many cities: mobility, sizes of rise and welfare", exhibits, folded=True),
        *paper,
        _assumptions(results, opening),
    ]


def _answer(low: pd.DataFrame, percent: float, results: Results) -> str:
    welfare = results.tables["welfare"]
    search = welfare.loc[(welfare["percent"] == percent) & (welfare["group"] == "low"), "search"]
    jobs = 100 * ((1 + percent / 100) ** low["employment"] - 1)
    return (
        f"{WHOSE}, a minimum wage {percent:g}% higher changes low-wage jobs by {formats.percent(jobs.mean())} in the "
        f"average area. Job seekers rise in {(low['job_seekers'] > 0).sum()} of {len(low)}, and in-commuters in "
        f"{(low['in_commuters'] > 0).sum()}. Low-wage welfare changes by {formats.ratio(search.mean())} in the "
        "average zone."
    )


def _mobility(epsilon: pd.DataFrame) -> str:
    found = epsilon[epsilon["method"] == "likelihood"].dropna(subset="estimate")
    if (test := equality_of_epsilon(found)) is None:
        return "Fewer than two zones have an estimate of ε, so its equality across zones is not tested."
    return (
        f"Mobility ε runs from {found['estimate'].min():.2f} to {found['estimate'].max():.2f} over {len(found)} zones. "
        f"That it is the same in all is {'' if test.p_value < 0.05 else 'not '}rejected at the 5% level (Welch's "
        f"F({test.degrees[0]}, {test.degrees[1]:.1f}) = {test.statistic:.2f}, p = {test.p_value:.3f}). The test allows "
        "for noise only, and not for errors in distances or job chances that differ between zones."
    )


def _epsilon_table(epsilon: pd.DataFrame) -> Table:
    columns: Columns = {"name": ("Zone", str), "method": ("Method", charts.METHODS.__getitem__)}
    columns |= {"estimate": ("ε", formats.decimal), "std_error": ("Standard error", formats.decimal)}
    if epsilon["reason"].notna().any():
        columns["reason"] = ("Why there is none", str)
    note = "Maximum likelihood's errors are from a jackknife over pairs of locations, and at least those of counting."
    note += f" {GMM_NOTE}" * bool(epsilon.loc[epsilon["method"] == "gmm", "estimate"].notna().any())
    return Table("cities_epsilon", "The estimates of ε", epsilon, columns, note, folded=True)


def _elasticities_table(named: pd.DataFrame) -> Table:
    outcomes = {"employment": "Jobs", "employment_probability": "Job chances", **charts.OUTCOMES}
    columns: Columns = {"name": ("Area", str), "percent": ("Rise, %", formats.setting), "group": ("Group", str)}
    columns |= {name: (heading, formats.decimal) for name, heading in outcomes.items()}
    frame = named[["zone", "area", "epsilon", *columns]]
    return Table("cities_elasticities", "Elasticities by area, rise and group", frame, columns, folded=True)


def _welfare_tables(welfare: pd.DataFrame, headline: float) -> list[Table]:
    tables = []
    columns: Columns = {"group": ("Group", str), "statistic": ("Over zones", str)}
    columns |= {name: (heading, formats.percent) for name, heading in MEASURES.items()}
    for percent, own in welfare.groupby("percent"):
        summary = welfare_summary(own).drop(columns="percent").set_index(["group", "measure"])
        frame = summary.rename_axis(columns="statistic").stack().unstack("measure", sort=False).reset_index()
        zones = own["zone"].nunique()
        note = f"Commuting zones: {zones}. Everyone in a zone counts, and groups are weighed by size."
        caption = f"Change in expected utility after a rise of {percent:g}%"
        name = f"cities_welfare_{percent:g}".replace(".", "_")
        tables.append(Table(name, caption, frame, columns, note, folded=percent != headline))
    return tables


def _assumptions(results: Results, explain: bool) -> Section:
    summary = results.summary
    parameters = ", ".join(
        f"{key} {'as estimated by maximum likelihood' if value is None else formats.setting(float(value))}"
        for key, value in summary["parameters"].items()
        if key in MEANINGS
    )
    method = (
        "All the treated areas of a zone raise their minimum together, and zones do not affect each other. "
        f"The baseline is the {summary['baseline']} flows. Parameters: {parameters}."
    )
    rows = [
        {"zone": key, **{name: zone[name] for name in ("name", "commuting_zone", "locations", "jobs")}}
        | {"states": " ".join(zone["states"]), "years": len(zone["years"]), "areas": "; ".join(zone["areas"].values())}
        | {"outside_share": zone["jobs_with_home_outside"] / (zone["jobs_with_home_outside"] + zone["jobs"])}
        for key, zone in summary["zones"].items()
    ]
    columns: Columns = {"zone": ("Zone", str), "areas": ("Treated", str), "states": ("States read", str)}
    columns |= {name: (name.capitalize(), formats.count) for name in ("locations", "years", "jobs")}
    columns["outside_share"] = ("Dropped: live outside", "{:.1%}".format)
    blocks: list[Block] = [*[MODEL] * explain, Text(method)]
    if rows:
        blocks.append(Table("cities_zones", "The commuting zones", pd.DataFrame(rows), columns))
    if any(zone["separation_rates"] for zone in summary["zones"].values()) and len(results.tables["matching"]):
        blocks.append(matching_table("cities_matching", results.tables["matching"]))
    ledger = ledger_tables(summary["notes"], "cities_")
    return Section(
        "Many cities: assumptions and data",
        [*blocks, *(replace(table, folded=True) for table in ledger if isinstance(table, Table))],
        folded=True,
    )
