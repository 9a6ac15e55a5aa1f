"""The city part's sections of a study's report."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from spatialmw.city.report.answer import describe_shocks, details, lead, opening
from spatialmw.city.report.charts import map_figure, years_figure
from spatialmw.city.report.opening import MODEL, WHOSE, against_studies, comparison_figure, span
from spatialmw.city.report.page import curve_sections, effects, robustness
from spatialmw.city.report.tables import parameters_table
from spatialmw.city.report.view import View
from spatialmw.data.results import Results
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Section, Table, Text
from spatialmw.report.ledger import ledger_tables

MOST_YEARS_UNDRAWN = 4
GMM_NOTE = (
    "GMM uses low-wage flows and the years in which minimum wages moved differently; its errors are clustered by "
    "location. It is biased where many of the zone's workers live outside it."
)


@dataclass(frozen=True)
class ZoneRecord:
    data: dict[str, Any]
    epsilon: dict[str, Any]
    fit: dict[str, Any]
    footprint: pd.DataFrame
    outlines: pd.Series | None = None


def city_sections(
    zones: Mapping[str, ZoneRecord],
    scenarios: Mapping[str, tuple[str, Results]],
    truth: pd.DataFrame | None,
    weekly_hours: float,
) -> list[Section]:
    """`scenarios` maps each name to its zone and results."""
    views = {name: View(results, f"{name}_") for name, (_, results) in scenarios.items()}
    titles = {name: view.results.summary["title"] or describe_shocks(view) for name, view in views.items()}
    own = {name: zones[zone] for name, (zone, _) in scenarios.items()}
    maps = {name: map_figure(view, own[name].footprint, own[name].outlines) for name, view in views.items()}
    several, sections = len(views) > 1, []
    if views:
        table, first = _comparison(views, titles), next(iter(views))
        answer = _compared(table.frame) if several else [*opening(views[first]), maps[first]]
        sections.append(Section("The answer", [*answer, table], opening=True))
    for name, view in views.items():
        blocks: list[Block] = [Text(lead(view)), maps[name]] if several else []
        blocks += [*details(view, weekly_hours), *effects(view)]
        blocks += [Text("How the answer moves", "heading"), *robustness(view)]
        sections.append(Section(titles[name], blocks, folded=True))
        sections += curve_sections(view, f"Alone or with its neighbours: {titles[name]}")
    estimates: list[Block] = [_zones_table(zones), *([] if truth is None else [_truth_table(truth)])]
    if yearly := [{"zone": name, **row} for name, zone in zones.items() for row in zone.epsilon.get("by_year", ())]:
        estimates += _by_year(yearly)
    if any(zone.data.get("separation_rates") for zone in zones.values()):
        rows = [{"zone": name, **row} for name, zone in zones.items() for row in zone.fit["matching"]]
        estimates.append(matching_table("matching", pd.DataFrame(rows)))
    sections.append(Section("Estimates", estimates, folded=bool(views)))
    notes = {name: zone.data["notes"] for name, zone in zones.items()}
    notes |= {name + " (scenario)" * (name in zones): view.results.summary["notes"] for name, view in views.items()}
    assumptions: list[Block] = [MODEL, *([parameters_table(views)] if views else []), *ledger_tables(notes)]
    return [*sections, Section("Assumptions and data", assumptions, folded=True)]


def _compared(frame: pd.DataFrame) -> list[Block]:
    groups = frame["group"].unique()
    jobs = "jobs of the group affected" if len(groups) > 1 else f"{groups[0]}-wage jobs".removeprefix("all-wage ")
    text = (
        f"{WHOSE}, these {len(frame)} scenarios change {jobs} by {span(frame['employment_percent'])} where they apply."
    )
    picture = comparison_figure("scenarios", f"{jobs.capitalize()} and their pay, where each scenario applies", frame)
    return [Text(text, "lead"), *against_studies(frame["own_wage_elasticity"]), picture]


def _comparison(views: Mapping[str, View], titles: Mapping[str, str]) -> Table:
    rows = [
        {
            "scenario": titles[name],
            "group": view.group,
            "jobs_change": view.total("employment").difference,
            "employment_percent": view.total("employment").percent,
            "zone_jobs_change": view.total("employment", area="zone").difference,
            "employment_probability_elasticity": view.results.summary["elasticities"].get("employment_probability"),
            "rent_percent": view.total("rent").percent,
            "welfare": view.results.summary["welfare"][view.group],
            "wage_percent": view.total("wage").percent,
            "own_wage_elasticity": view.own_wage_elasticity,
        }
        for name, view in views.items()
    ]
    columns: Columns = {
        "scenario": ("Scenario", str),
        "group": ("Group", str),
        "jobs_change": ("Jobs, treated", formats.signed_count),
        "employment_percent": ("In percent", formats.percent),
        "zone_jobs_change": ("Jobs, zone", formats.signed_count),
        "employment_probability_elasticity": ("Elasticity of job chances", formats.decimal),
        "rent_percent": ("Rent, treated", formats.percent),
        "welfare": ("Welfare, zone", formats.ratio),
    }
    return Table("scenarios", "The scenarios side by side", pd.DataFrame(rows), columns, folded=True)


def _zones_table(zones: Mapping[str, ZoneRecord]) -> Table:
    rows = [
        {
            "zone": name,
            "year": zone.data["year"],
            "locations": zone.data["locations"],
            "jobs": zone.data["jobs"],
            "low_wage_jobs": zone.data["jobs_by_group"].get("low", 0),
            "epsilon": zone.epsilon["estimate"],
            "std_error": zone.epsilon.get("std_error"),
            **{name: zone.fit[name] for name in ("largest_job_error", "misplaced_share")},
            "epsilon_gmm": zone.epsilon["gmm"]["estimate"],
            "std_error_gmm": zone.epsilon["gmm"].get("std_error"),
        }
        for name, zone in zones.items()
    ]
    columns: Columns = {
        "zone": ("Zone", str),
        "year": ("Baseline", str),
        "locations": ("Locations", formats.count),
        "jobs": ("Jobs", formats.count),
        "low_wage_jobs": ("Low-wage", formats.count),
        "epsilon": ("ε", formats.decimal),
        "std_error": ("Standard error", formats.decimal),
        "misplaced_share": ("Misfit of flows", "{:.1%}".format),
    }
    note = (
        "ε is by maximum likelihood on all years; the paper's run from 6 to 20. Its clustered error is too small when "
        "locations are few. The misfit is the share of workers whom the model puts on another pair."
    )
    note += "".join(f" {name}: {zone.epsilon['reason']}" for name, zone in zones.items() if "reason" in zone.epsilon)
    if any(row["epsilon_gmm"] for row in rows):
        columns |= {"epsilon_gmm": ("ε by GMM", formats.decimal), "std_error_gmm": ("Its error", formats.decimal)}
        note += f" {GMM_NOTE}"
    reasons = dict.fromkeys(zone.epsilon["gmm"].get("reason") for zone in zones.values())
    note += "".join(f" {reason}" for reason in reasons if reason)
    return Table("zones", "The zones, and ε", pd.DataFrame(rows), columns, note)


def _by_year(rows: list[dict[str, Any]]) -> list[Block]:
    columns: Columns = {"zone": ("Zone", str), "year": ("Year", str), "estimate": ("ε", formats.decimal)}
    columns["std_error"] = ("Standard error", formats.decimal)
    note = "Each year's ε also moves with the wages and unemployment that are assumed or measured for it."
    frame = pd.DataFrame(rows, columns=[*columns, "lower", "upper"])
    table = Table("epsilon_by_year", "ε from each year alone", frame, columns, note, folded=True)
    found = frame.dropna(subset="estimate")
    return [years_figure(found), table] if found["year"].nunique() > MOST_YEARS_UNDRAWN else [table]


def matching_table(name: str, frame: pd.DataFrame) -> Table:
    headings = {
        "separation_rate": "Separations ξ",
        "finding_rate": "Job finding f",
        "matching_efficiency": "Efficiency Ω",
    }
    columns: Columns = {"zone": ("Zone", str), "group": ("Group", str)}
    columns |= {column: (heading, "{:.3f}".format) for column, heading in headings.items()}
    note = "Rates are per quarter, with ξ from the QWI. They scale the matching technology and change no other result."
    return Table(name, "The matching technology", frame, columns, note, folded=True)


def _truth_table(truth: pd.DataFrame) -> Table:
    def number(value: float) -> str:
        return formats.decimal(value, 3)

    columns: Columns = {"item": ("Quantity", str), "truth": ("Truth", number), "estimate": ("Estimate", number)}
    note = (
        "The truth is solved in levels from the planted fundamentals. The estimate sees only the files: sampled "
        "jobs in LODES format, and tables by county or PUMA that have no sampling error."
    )
    return Table("versus_truth", "The estimates beside the truth", truth, columns, note)
