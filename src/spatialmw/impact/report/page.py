"""The sections, and the few lines that `spatialmw solve` prints."""

from functools import partial
from typing import Any

import pandas as pd

from spatialmw.config import evidence
from spatialmw.config.report import ReportSettings
from spatialmw.data.results import Results
from spatialmw.impact.model.groups import FEWEST_RECORDS
from spatialmw.impact.report.charts import draw_answer
from spatialmw.impact.settings import CBO_ELASTICITY, Parameters
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Figure, Page, Section, Table, Text
from spatialmw.report.ledger import ledger_tables

NATIONAL_CITY_ELASTICITY = -1.26  # in config/us_minimum_wage.yaml
MOST_HOMES = 12
TOWN_STATES = ("09", "23", "25", "33", "44", "50")  # New England, where county subdivisions are the towns
HOMES = {"area": "area", "subdivision": "town", "place": "city or place", "location": "location"}
HOMES |= {"county": "county", "tract": "tract", "state": "state"}


def _cents(value: float) -> str:
    return f"${value:,.2f}"


def _about(value: float, signed: bool = False) -> str:
    """Three figures are all that a survey can bear."""
    rounded = float(f"{value:.3g}")
    if abs(rounded) >= 1e6:
        return f"{'+' * (signed and value > 0)}{formats.decimal(rounded / 1e6, 1)} million"
    return formats.signed_count(rounded) if signed else formats.count(rounded)


RAISES: Columns = {
    "jobs": ("Jobs", formats.count),
    "directly_affected": ("Directly affected", formats.count),
    "indirectly_affected": ("Indirectly", formats.count),
    "raise_hourly": ("Raise an hour", _cents),
    "raise_total": ("Raises a year", formats.dollars),
}


def headline(proposal: dict[str, Any], summary: dict[str, Any]) -> list[str]:
    own = proposal["result"]
    affected = own["directly_affected"] + own["indirectly_affected"]
    law = " to ".join(dict.fromkeys(map(_cents, (own["law_lowest"], own["law_highest"]))))
    start = f"At {_cents(own['level'])} in {proposal['place']} on {own['date']}, against {law} under current law,"
    if not affected:
        return [f"{start} nobody gets a raise."]
    lines = [
        f"{start} {_about(affected)} of {_about(own['jobs'])} jobs get a raise ({_about(own['directly_affected'])} "
        f"directly). It averages {_cents(own['raise_hourly'])} an hour, "
        f"{formats.dollars(own['raise_total'])} a year in all."
    ]
    if summary["flows"] and own["share_inside"] < 1 - 1e-9:
        inside, abroad = (formats.share(own[name], 0) for name in ("share_inside", "share_other_states"))
        lines.append(f"Its own residents get {inside} of that money, and commuters from other states {abroad}.")
    change, lower, upper = (_about(own[f"job_change{end}"], signed=True) for end in ("", "_lower", "_upper"))
    return [*lines, f"Jobs change by {change} ({lower} to {upper}): {_source(summary)}, not predicted for this place."]


def _source(summary: dict[str, Any]) -> str:
    assumed = not summary["studies"] and summary["parameters"]["job_elasticity"] != Parameters().job_elasticity
    return "assumed from the elasticity that was set" if assumed else "taken from published studies"


def impact_sections(results: Results) -> list[Section]:
    summary, proposals = results.summary, results.summary["proposals"]
    sections = [Section("What the proposal would do", _opening(results), opening=True)]
    for name, proposal in proposals.items():
        own = {key: table[table["proposal"] == name] for key, table in results.tables.items() if "proposal" in table}
        prefix, label = (f"impact_{name}_", f": {proposal['title']}") if len(proposals) > 1 else ("impact_", "")
        sections += [
            Section(f"Who gets a raise{label}", _raises(own["steps"], own["groups"], prefix)),
            Section(f"Where the money goes{label}", _homes(own["homes"], prefix)),
            Section(f"Jobs{label}", _jobs(own["steps"].iloc[-1], own["groups"], summary, prefix)),
        ]
    method = [Text(_method(Parameters(**summary["parameters"]))), *ledger_tables({"": summary["notes"]}, "impact_")]
    return [*sections, Section("How the raises were counted", method, folded=True)]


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
            Text(f"Job changes are {_source(summary)}, not predicted for these places."),
        ]
    else:
        first, *rest = headline(next(iter(proposals.values())), summary)
        blocks = [Text(first, "lead"), *([Text(" ".join(rest))] if rest else [])]
        steps = steps.assign(label=steps["date"] + "\n" + steps["level"].map(_cents))
        homes = homes[(homes["geography"] == _geographies(homes)[0]) & (homes["raise_total"] > 0)]
    return [*blocks, Figure("impact_answer", "Raises and jobs", partial(draw_answer, steps=steps, homes=homes), 3.0)]


def _geographies(homes: pd.DataFrame) -> list[str]:
    """The most familiar first."""
    towns = homes["area"][homes["geography"] == "state"].iloc[0] in TOWN_STATES
    kinds = [kind for kind in HOMES if (homes["geography"] == kind).any()]
    return sorted(kinds, key=lambda kind: kind == "subdivision" and not towns)


def _raises(steps: pd.DataFrame, groups: pd.DataFrame, prefix: str) -> list[Block]:
    def span(low: str, high: str, show: Any) -> list[str]:
        return [" to ".join(dict.fromkeys(map(show, ends))) for ends in zip(steps[low], steps[high], strict=True)]

    shown = steps.assign(law=span("law_lowest", "law_highest", _cents))
    shown["range"] = span("directly_affected_lower", "directly_affected_upper", _about)
    law: Columns = {"date": ("Date", str), "level": ("Proposal", _cents), "law": ("Current law", str)}
    law |= {"basis": ("Which is", str), "median_wage": ("Median wage", _cents)}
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
    for kind in _geographies(homes):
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
    published = _source(summary).startswith("taken")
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
            f"The job change is {_source(summary)}, not predicted. An own-wage elasticity is the percent change in "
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
    return Page(title, impact_sections(results), summary["simulated"])


def scenario_digest(results: Results) -> str:
    summary = results.summary
    lines = ["Simulated data."] if summary["simulated"] else []
    for proposal in summary["proposals"].values():
        lines += [*headline(proposal, summary), ""]
    return "\n".join(lines).strip()
