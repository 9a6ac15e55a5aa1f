"""The sections, and the few lines that `spatialmw solve` prints."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.config import evidence
from spatialmw.config.report import ReportSettings
from spatialmw.data.results import Results
from spatialmw.impact.model.groups import FEWEST_RECORDS
from spatialmw.impact.report.charts import draw_answer
from spatialmw.impact.report.render import Footprints, brief
from spatialmw.impact.report.wording import about, cents, headline, source
from spatialmw.impact.settings import CBO_ELASTICITY, Parameters
from spatialmw.impact.steps.grid import geographies
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Figure, Page, Section, Table, Text
from spatialmw.report.ledger import ledger_tables

NATIONAL_CITY_ELASTICITY = -1.26  # in config/us_minimum_wage.yaml
MOST_HOMES = 12
HOMES = {"area": "area", "subdivision": "town", "place": "city or place", "location": "location"}
HOMES |= {"county": "county", "tract": "tract", "state": "state"}


RAISES: Columns = {
    "jobs": ("Jobs", formats.count),
    "directly_affected": ("Directly affected", formats.count),
    "indirectly_affected": ("Indirectly", formats.count),
    "raise_hourly": ("Raise an hour", cents),
    "raise_total": ("Raises a year", formats.dollars),
}


def impact_sections(
    results: Results, boundaries: Sequence[Path] = (), footprints: Footprints | None = None
) -> list[Section]:
    summary, proposals = results.summary, results.summary["proposals"]
    panel = brief(results, boundaries, footprints) if "grid" in results.tables else None
    sections = [Section("What the proposal would do", _opening(results), opening=True, panel=panel)]
    for name, proposal in proposals.items():
        own = {key: table[table["proposal"] == name] for key, table in results.tables.items() if "proposal" in table}
        prefix, label = (f"impact_{name}_", f": {proposal['title']}") if len(proposals) > 1 else ("impact_", "")
        jobs = _jobs(own["steps"].iloc[-1], own["groups"], summary, prefix)
        sections += [
            Section(f"Raises by date and group{label}", _raises(own["steps"], own["groups"], prefix), folded=True),
            Section(f"Raises and rents by home{label}", _homes(own["homes"], prefix), folded=True),
            Section(f"Jobs under other estimates{label}", jobs, folded=True),
        ]
    method = [Text(_method(Parameters(**summary["parameters"]))), *ledger_tables({"": summary["notes"]}, "impact_")]
    return [*sections, Section("Method, assumptions and data", method, folded=True)]


def _opening(results: Results) -> list[Block]:
    summary, steps, homes = results.summary, results.tables["steps"], results.tables["homes"]
    proposals = summary["proposals"]
    if len(proposals) > 1:
        steps, homes = steps.drop_duplicates("proposal", keep="last"), homes[:0]
        steps = steps.assign(label=[own["title"] for own in proposals.values()])
        columns: Columns = {"label": ("Proposal", str), "date": ("On", str), **RAISES}
        blocks: list[Block] = [
            Table(
                "impact_proposals",
                "Each at its last step",
                steps,
                columns | {"job_change": ("Job change", formats.signed_count)},
            ),
            *(Text(" ".join(headline(own, summary))) for own in proposals.values()),
        ]
    else:
        first, *rest = headline(next(iter(proposals.values())), summary)
        blocks = [Text(first, "lead"), *map(Text, rest)]
        steps = steps.assign(label=steps["date"] + "\n" + steps["level"].map(cents))
        homes = homes[(homes["geography"] == geographies(homes)[0]) & (homes["raise_total"] > 0)]
    return [*blocks, Figure("impact_answer", "Raises and jobs", partial(draw_answer, steps=steps, homes=homes), 3.0)]


def _raises(steps: pd.DataFrame, groups: pd.DataFrame, prefix: str) -> list[Block]:
    def span(low: str, high: str, show: Any) -> list[str]:
        return [" to ".join(dict.fromkeys(map(show, ends))) for ends in zip(steps[low], steps[high], strict=True)]

    shown = steps.assign(law=span("law_lowest", "law_highest", cents))
    shown["range"] = span("directly_affected_lower", "directly_affected_upper", about)
    law: Columns = {"date": ("Date", str), "level": ("Proposal", cents), "law": ("Current law", str)}
    law |= {"basis": ("Which is", str), "median_wage": ("Median wage", cents)}
    law |= {"level_over_median": ("Proposal over median", partial(formats.share, digits=0))}
    payroll: Columns = {"payroll_percent": ("Payroll", formats.percent)}
    by_date: Columns = {"date": ("Date", str), **RAISES, **payroll, "range": ("Range, directly affected", str)}
    by_group: Columns = {"group": ("Group", str), **RAISES, "share_affected": ("Share affected", formats.share)}
    last = groups[groups["date"] == steps["date"].iloc[-1]]
    thin = f"A blank rests on fewer than {FEWEST_RECORDS} survey records."
    blocks: list[Block] = [
        Table(
            f"{prefix}law", "The proposal against current law", shown.filter([*law, "law_lowest", "law_highest"]), law
        ),
        Table(f"{prefix}by_date", "Raises at each step, in the dollars of its date", shown, by_date),
    ]
    for category, own in last[last["category"] != "all"].groupby("category", sort=False):
        prices = payroll | {"price_percent": ("Prices", formats.percent)} if category == "industry" else {}
        caption, every = f"By {category}, at the last step", groups[groups["category"] == category]
        note = thin if own["raise_total"].isna().any() else ""
        blocks.append(Table(f"{prefix}by_{category}", caption, own, by_group | prices, note, data=every))
    return blocks


def _homes(homes: pd.DataFrame, prefix: str) -> list[Block]:
    columns: Columns = {"name": ("Home", str), **RAISES, "share_of_raise": ("Share of the raise", formats.share)}
    columns["rent_percent"] = ("Rents", formats.percent)
    blocks: list[Block] = []
    for kind in geographies(homes):
        own = homes[homes["geography"] == kind].drop(columns=["geography", "proposal"])
        note = f"The first {MOST_HOMES} of {len(own):,}; the CSV has all." if len(own) > MOST_HOMES else ""
        caption = f"Residents' jobs and raises at the last step, by {HOMES[kind]}"
        blocks.append(
            Table(f"{prefix}homes_by_{kind}", caption, own.head(MOST_HOMES), columns, note, bool(blocks), own)
        )
    return blocks


def _jobs(last: pd.Series, groups: pd.DataFrame, summary: dict[str, Any], prefix: str) -> list[Block]:
    central, lower, upper = Parameters(**summary["parameters"]).job_elasticities
    everyone, city = groups[groups["category"] == "all"].iloc[-1], summary["structural"]
    studies = (
        f"{summary['studies']} chosen studies" if summary["studies"] else f"{evidence.STUDIES} published US studies"
    )
    published = source(summary).startswith("taken")
    rows = [
        (f"The median of {studies}" if published else "As set", central, last["job_change"]),
        ("The low end of the range", lower, last["job_change_lower"]),
        ("The high end of the range", upper, last["job_change_upper"]),
        ("CBO's, on the directly affected", CBO_ELASTICITY, CBO_ELASTICITY * everyone["direct_log_raise"]),
    ]
    if city:
        rows.append(("The city model: low-wage jobs where pay rises", city["elasticity"], city["low_wage_job_change"]))
        rows.append(("The city model: all jobs in its zone", float("nan"), city["zone_job_change"]))
    else:
        rows.append(("The city model, in its national study", NATIONAL_CITY_ELASTICITY, float("nan")))
    columns: Columns = {"source": ("Source", str), "elasticity": ("Own-wage elasticity", formats.decimal)}
    columns["job_change"] = ("Job change", formats.signed_count)
    return [
        Text(
            f"The job change is {source(summary)}, not predicted. An own-wage elasticity is the percent change in "
            "affected workers' jobs over that in their pay. Unless set otherwise, the range holds the middle "
            f"two-thirds of the studies in {evidence.SOURCE}."
        ),
        Table(f"{prefix}jobs", "Jobs at the last step", pd.DataFrame(rows, columns=list(columns)), columns),
        Text(
            "The city model (Pérez Pérez 2022) is the structural case. It gives all low-wage jobs one wage, raises "
            "them all by the full rise, and lets firms answer only by hiring fewer. Most studies find far smaller "
            "losses, as when firms raise prices or keep their workers longer."
        ),
    ]


def _method(p: Parameters) -> str:
    return (
        f"Each surveyed wage grows {100 * p.wage_growth:g}% a year, and is lifted first by current law and then by the "
        f"proposal. Those below the new minimum are directly affected. Those up to {p.ripple_reach:g} times it get "
        f"{p.ripple_share:.0%} of their gap to that point, and count from five cents. With flows, a workplace's jobs "
        "in each earnings group have that group's wages in its state. Ranges span wage growth a point either way, and "
        "1.645 standard errors of the survey. Raises are before any change in jobs or hours. Landlords take "
        f"{p.landlord_share:.0%} of residents' gains, and housing {p.housing_share:.0%} of earnings. Prices pass on "
        "the whole rise in payroll."
    )


def scenario_page(results: Results, report: ReportSettings) -> Page:
    summary = results.summary
    title = summary["title"] or " or ".join(own["title"] for own in summary["proposals"].values())
    return Page(title, impact_sections(results, report.boundaries), summary["simulated"])


def scenario_digest(results: Results) -> str:
    summary = results.summary
    lines = ["SIMULATED DATA"] if summary["simulated"] else []
    for proposal in summary["proposals"].values():
        lines += [*headline(proposal, summary), ""]
    return "\n".join(lines).strip()
