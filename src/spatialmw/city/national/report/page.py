"""The national opening, a section for each scenario, and one for the assumptions."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from spatialmw.city.report.opening import MODEL, WHOSE, against_studies, comparison_figure, span
from spatialmw.city.report.tables import remarks
from spatialmw.data.results import Results
from spatialmw.report import formats
from spatialmw.report.choropleth import Atlas, draw_choropleths
from spatialmw.report.document import Block, Columns, Figure, Section, Table, Text
from spatialmw.report.ledger import ledger_tables

PARAMETERS = {
    "bite_factor": "Bite, times",
    "substitution": "Substitution σ",
    "scale_elasticity": "Scale elasticity ζ",
    "epsilon": "Mobility ε",
}
OUTCOMES = {
    "low_wage": "Low wage",
    "low_jobs": "Low-wage jobs",
    "low_payroll": "Low-wage earnings",
    "all_jobs": "All jobs",
    "welfare": "Low-wage welfare",
}


def answer_sections(solved: Mapping[str, Results], atlas: Atlas) -> list[Section]:
    frame = pd.DataFrame([_headline(name, results) for name, results in solved.items()])
    maps, several = {name: _maps(name, results, atlas) for name, results in solved.items()}, len(solved) > 1
    asked = f"these {len(solved)} scenarios change" if several else "this scenario changes"
    lead = (
        f"{WHOSE}, {asked} low pay over all counties by {span(frame['wage_percent'])} and low-wage jobs by "
        f"{span(frame['employment_percent'])}."
    )
    compared = comparison_figure("national_scenarios", "Low-wage jobs and their pay, over all counties", frame)
    blocks: list[Block] = [Text(lead, "lead"), *against_studies(frame["own_wage_elasticity"])]
    blocks.append(compared if several else next(iter(maps.values())))
    if approximation := next(iter(solved.values())).summary["approximation"]:
        blocks.append(Text(approximation, "warning"))
    sections = [Section("All counties", blocks, opening=True)]
    for (name, results), title in zip(solved.items(), frame["scenario"], strict=True):
        blocks = [Text(" ".join(filter(None, [_answer(results), _spillovers(results), _range(results)])))]
        blocks += [*[maps[name]] * several, _groups_table(name, results), _states_table(name, results)]
        blocks += [_range_table(name, results)] if len(results.tables["range"]) else []
        sections.append(Section(title, blocks, folded=True))
    return sections


def _headline(name: str, results: Results) -> dict[str, Any]:
    wage, jobs = (results.summary["outcomes"][key] for key in ("low_wage", "low_jobs"))
    return {
        "scenario": results.summary["title"] or f"All counties: {name}",
        "wage_percent": 100 * (wage - 1),
        "employment_percent": 100 * (jobs - 1),
        "own_wage_elasticity": (jobs - 1) / (wage - 1) if wage != 1 else None,
    }


def _answer(results: Results) -> str:
    counties, outcomes = results.tables["counties"], results.summary["outcomes"]
    treated = counties[counties["bite"].notna()]
    minimum, wage = (
        (values * treated["jobs"]).sum() / treated["jobs"].sum()
        for values in (treated["new_minimum"] / treated["minimum"], treated["wage"])
    )
    return (
        f"The minimum changes in {len(treated):,} of {len(counties):,} counties, by {formats.ratio(minimum)} for their "
        f"average low-wage job, and their low wage by {formats.ratio(wage)}. Over all counties, low-wage earnings "
        f"change by {formats.ratio(outcomes['low_payroll'])}."
    )


def _spillovers(results: Results) -> str:
    counties = results.tables["counties"]
    rest = counties[counties["bite"].isna()].select_dtypes("number").sum()
    if not (rest["jobs"] and rest["residents"]):
        return ""
    return (
        f"Where the minimum stays, low-wage jobs change by {formats.ratio(rest['new_jobs'] / rest['jobs'])} and "
        f"low-wage residents by {formats.ratio(rest['new_residents'] / rest['residents'])}."
    )


def _range(results: Results) -> str:
    jobs = results.tables["range"]["low_jobs"].dropna()
    return f"Under other assumptions, low-wage jobs change by {span(100 * (jobs - 1))}." if len(jobs) else ""


def _maps(name: str, results: Results, atlas: Atlas) -> Figure:
    counties = results.tables["counties"].set_index("id")
    ratios = {
        "Low wage": counties["wage"],
        "Low-wage jobs": counties["new_jobs"] / counties["jobs"],
        "Low-wage residents": counties["new_residents"] / counties["residents"],
        "Rent": counties["rent"],
    }
    panels = {title: 100 * (ratio - 1) for title, ratio in ratios.items()}
    return Figure(
        f"national_{name}_maps",
        "Changes by county. Each map has its own scale, and the most extreme counties lie beyond its ends.",
        lambda canvas: draw_choropleths(canvas, atlas, panels, "Change, %", centre=0.0, sizes=counties["jobs"]),
        height=7.2,
    )


def _groups_table(name: str, results: Results) -> Table:
    totals = results.tables["totals"]
    jobs = totals[(totals["area"] == "zone") & (totals["variable"] == "employment")]
    frame = jobs[["group", "baseline"]].assign(
        difference=jobs["counterfactual"] - jobs["baseline"], jobs=jobs["counterfactual"] / jobs["baseline"]
    )
    columns: Columns = {"group": ("Group", str), "baseline": ("Jobs before", formats.count)}
    columns |= {"difference": ("Change", formats.signed_count), "jobs": ("In percent", formats.ratio)}
    utilities = {"search": "Expected utility", "employed": "If employed", "unemployed": "If unemployed"}
    columns |= {key: (heading, formats.ratio) for key, heading in utilities.items()}
    return Table(
        f"national_{name}_groups", "Jobs and welfare by group", frame.merge(results.tables["welfare"]), columns
    )


def _states_table(name: str, results: Results) -> Table:
    states = results.tables["states"]
    frame = states.assign(
        jobs_ratio=states["new_jobs"] / states["jobs"], residents_ratio=states["new_residents"] / states["residents"]
    )
    columns: Columns = {
        "state": ("State", str),
        "minimum": ("Minimum before", formats.dollars),
        "new_minimum": ("After", formats.dollars),
        "bite": ("Bite", formats.decimal),
        "wage": ("Low wage", formats.ratio),
        "jobs_ratio": ("Low-wage jobs", formats.ratio),
        "residents_ratio": ("Low-wage residents", formats.ratio),
    }
    note = "Minimums, bite and wages are means over counties, weighted by low-wage jobs."
    return Table(f"national_{name}_states", "By state", frame, columns, note, folded=True)


def _range_table(name: str, results: Results) -> Table:
    frame = results.tables["range"]
    frame = frame.assign(remark=remarks(frame))
    columns: Columns = {"parameter": ("Parameter", PARAMETERS.__getitem__), "value": ("Value", formats.setting)}
    columns |= {key: (heading, formats.ratio) for key, heading in OUTCOMES.items()}
    note = "One parameter moves at a time. This is a range over assumptions, not a confidence interval."
    if (frame["status"] == "degenerate").any():
        note += " In a degenerate equilibrium, workers search far away in order not to be hired."
    return Table(f"national_{name}_range", "How the answer moves", frame, columns | {"remark": ("", str)}, note)


def assumptions_section(solved: Mapping[str, Results], notes: list[dict[str, Any]], atlas: Atlas) -> Section:
    first = next(iter(solved.values()))
    summary, counties = first.summary, first.tables["counties"].set_index("id")
    parameters = ", ".join(
        f"{key} {'measured in the survey' if value is None else formats.setting(float(value))}"
        for key, value in summary["parameters"].items()
    )
    method = (
        f"Here the zone is all {summary['locations']:,} counties, linked by {summary['pairs']:,} commuting pairs. "
        "Workers move as readily across the country as across a county line, so a rise reaches distant counties too. "
        f"A flow that is zero stays zero. Parameters: {parameters}."
    )
    panels: dict[str, pd.Series] = {"Minimum wage before, $": counties["minimum"]}
    panels["Bite in the first scenario"] = counties["bite"]
    caption = "Where each county starts. Bite is grey where the minimum does not change."
    start = Figure("national_start", caption, lambda canvas: draw_choropleths(canvas, atlas, panels), height=3.6)
    by_scenario = {name: [*notes, *results.summary["notes"]] for name, results in solved.items()}
    blocks: list[Block] = [MODEL, Text(method), start, *ledger_tables(by_scenario, "national_")]
    return Section("All counties: assumptions and data", blocks, folded=True)
