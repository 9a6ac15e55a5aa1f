"""The report of one city scenario, and the short table that the command prints."""

import textwrap

import pandas as pd

from spatialmw.city.report import charts, policy, tables
from spatialmw.city.report.answer import describe_shocks, details, opening
from spatialmw.city.report.opening import MODEL, WHOSE, against_studies
from spatialmw.city.report.view import View
from spatialmw.config.report import ReportSettings
from spatialmw.data.boundaries import read_outlines
from spatialmw.data.results import Results
from spatialmw.report import formats
from spatialmw.report.document import Block, Page, Section, Text
from spatialmw.report.ledger import changed_lines, ledger_tables


def effects(view: View) -> list[Block]:
    blocks: list[Block] = [tables.totals_table(view), tables.locations_table(view)]
    blocks.append(tables.welfare_table(view))
    if "by_size" in view.results.tables:
        blocks += [charts.channels_figure(view), *tables.elasticity_tables(view)]
    return blocks


def robustness(view: View) -> list[Block]:
    if "sensitivity" not in view.results.tables:
        return [Text("Nothing changes, whatever the parameters.")]
    blocks: list[Block] = [policy.intervals_table(view)] if view.intervals else []
    blocks += [policy.evidence_table(view)] if "evidence" in view.results.tables else []
    return [*blocks, charts.sensitivity_figure(view), tables.sensitivity_table(view)]


def curve_sections(view: View, title: str = "Alone or with its neighbours") -> list[Section]:
    return [Section(title, policy.curve_blocks(view), folded=True)] if "policy_curve" in view.results.tables else []


def scenario_page(results: Results, settings: ReportSettings) -> Page:
    view = View(results)
    outlines = read_outlines(settings.boundaries, view.locations["id"])
    assumptions = [
        MODEL,
        tables.parameters_table({"used": view}),
        *ledger_tables({"scenario": results.summary["notes"]}),
    ]
    sections = [
        Section("The answer", [*opening(view), charts.map_figure(view, None, outlines)], opening=True),
        Section("What changes, and where", [*details(view, settings.weekly_hours), *effects(view)]),
        Section("How the answer moves", robustness(view), folded=True),
        *curve_sections(view),
        Section("Assumptions and data", assumptions, folded=True),
    ]
    return Page(results.summary["title"] or describe_shocks(view), sections, results.summary["simulated"])


def scenario_digest(results: Results) -> str:
    view, summary = View(results), results.summary
    rows = []
    for group, welfare in summary["welfare"].items():
        jobs = view.total("employment", group)
        moved = [view.total(name, group).percent for name in ("employment", "in_commuters", "residents")]
        shown = ["" if pd.isna(value) else formats.percent(value) for value in moved]
        rows.append(
            [group, formats.count(jobs.before), formats.signed_count(jobs.difference), *shown, formats.ratio(welfare)]
        )
    frame = pd.DataFrame(
        rows, columns=["group", "jobs", "change", "percent", "in-commuters", "residents", "zone welfare"]
    )
    rent = view.total("rent").percent
    lines = [
        f"{WHOSE}:",
        describe_shocks(view) + (" (SIMULATED DATA)" if summary["simulated"] else ""),
        f"Effects in {view.area_name}:\n",
        frame.to_string(index=False, col_space=8),
        ("\n" if pd.isna(rent) else f"\nRents: {formats.percent(rent)}. ")
        + f"Converged in {summary['iterations']} iterations, largest error {summary['residual']:.0e}.",
        *(
            textwrap.fill(text.text, 110, break_on_hyphens=False)
            for text in against_studies([view.own_wage_elasticity])
        ),
        *_asked_for(view),
        *(f"Warning: {note['text']}" for note in summary["notes"] if note["kind"] == "warning"),
        *changed_lines(summary["notes"]),
    ]
    return "\n".join(lines).replace("−", "-")


def _asked_for(view: View) -> list[str]:
    lines = []
    if view.intervals:
        table = policy.intervals_table(view)
        lines.append(f"\n{table.caption}\n{table.frame.to_string(index=False)}\n")
    if "evidence" in view.results.tables:
        lines.append(policy.evidence_sentences(view))
    if "policy_curve" in view.results.tables:
        lines.append(policy.curve_sentences(view))
    return lines
