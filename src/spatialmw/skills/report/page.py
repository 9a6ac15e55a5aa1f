"""The report of one skills scenario, and the short table that the command prints."""

import math
from typing import Any

from spatialmw.config.report import ReportSettings
from spatialmw.data.boundaries import read_outlines
from spatialmw.data.results import Results
from spatialmw.errors import list_some
from spatialmw.report import formats
from spatialmw.report.document import Block, Page, Section, Text
from spatialmw.report.ledger import changed_lines, ledger_tables
from spatialmw.skills.report import charts, exhibits


def describe_shocks(results: Results) -> str:
    names = results.tables["places"].set_index("id")["name"]

    def describe(shock: dict[str, Any]) -> str:
        size = "prohibitive" if math.isinf(shock["percent"]) else formats.percent(shock["percent"])
        group = f" for the {shock['group']}-skilled" if "group" in shock else ""
        places = [names.get(code, code) for code in shock.get("where", ())]
        where = f"in {list_some(places, 3)}" if places else "everywhere"
        return f"{shock['variable'].replace('_', ' ')}{group} {size} {where}"

    text = "; ".join(map(describe, results.summary["shocks"])) or "no shock"
    return text[0].upper() + text[1:]


def scenario_page(results: Results, settings: ReportSettings) -> Page:
    summary, places = results.summary, results.tables["places"]
    lead = f"{exhibits.welfare_sentence(summary['welfare'])} {exhibits.concentration_sentence(results)}"
    answer = Text(f"{describe_shocks(results)}. {lead}" if summary["title"] else lead, "lead")
    outlines = read_outlines(settings.boundaries, places["id"])
    picture = exhibits.map_figure("population", "Where workers move", places, {"population": "Workers"}, outlines)
    effects = [
        exhibits.averages_table("averages", results.tables["averages"], "Shocked places"),
        exhibits.extremes_table("places", places),
    ]
    moves: list[Block] = [exhibits.sensitivity_table("sensitivity", results), exhibits.starts_text(results)]
    assumptions: list[Block] = [exhibits.MODEL, exhibits.parameters_table("parameters", results)]
    ledger = ledger_tables({"scenario": summary["notes"]})
    sections = [
        Section("The answer", [answer, *(picture or [charts.growth_figure(places)])], opening=True),
        Section("What changes, and where", effects, folded=True),
        Section("How the answer moves", moves, folded=True),
        Section("Assumptions and data", [*assumptions, *ledger], folded=True),
    ]
    return Page(summary["title"] or describe_shocks(results), sections, summary["simulated"])


def scenario_digest(results: Results) -> str:
    summary = results.summary
    table = exhibits.averages_table("", results.tables["averages"], "Shocked")
    rows = [
        f"{name:<15}{group:<6}" + "".join(f"{cell:>12}" for cell in cells)
        for name, group, *cells in (table.headings(), *table.cells())
    ]
    lines = [
        describe_shocks(results) + (" (SIMULATED DATA)" if summary["simulated"] else ""),
        "",
        *rows,
        "",
        exhibits.welfare_sentence(summary["welfare"]),
        f"Converged in {summary['iterations']} iterations, largest error {summary['residual']:.0e}.",
        *(f"Warning: {note['text']}" for note in summary["notes"] if note["kind"] == "warning"),
        *changed_lines(summary["notes"]),
    ]
    return "\n".join(lines).replace("−", "-")
