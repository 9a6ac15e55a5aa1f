"""The report of one careers scenario, and the short table that the command prints."""

from typing import Any

import pandas as pd

from spatialmw.careers.report import charts, tables
from spatialmw.careers.report.tables import logs, words
from spatialmw.careers.settings import SIZES
from spatialmw.config.report import ReportSettings
from spatialmw.data.results import Results
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Page, Section, Table, Text
from spatialmw.report.ledger import ledger_tables

MODEL = Text(
    "In the model of Baum-Snow and Pavan (2010), workers of two unobserved types search for jobs across cities and "
    "learn at a rate that depends on city size. Firms, prices, offer rates and first cities do not respond. Results "
    "cover 15 years of work. A real premium is net of local prices; a nominal one measures productivity."
)
VARIABLES = {
    "premium": "Nominal premium, logs",
    "real_premium": "Real premium, logs",
    "wage": "Wage, $ an hour",
    "real_wage": "Real wage, $ an hour",
    "employment": "Share of quarters worked",
    "job_to_job": "Job to job, % a quarter",
    "job_to_unemployment": "Job to unemployment, % a quarter",
    "spell_months": "Months a spell of unemployment",
}


def _describe_shock(shock: dict[str, Any]) -> str:
    size = f"set to {formats.setting(shock['level'])}" if "level" in shock else f"{shock['percent']:+g}%"
    place = f" in {' and '.join(shock['where'])} places" if "where" in shock else ""
    return f"{words(shock['variable'])} {size}{place}" + (f" for the {shock['group']} type" if "group" in shock else "")


def describe(summary: dict[str, Any]) -> str:
    changes = [tables.EXPERIMENTS[name].lower() for name in summary["equalize"]]
    changes += map(_describe_shock, summary["shocks"])
    mobility = ", without moves" if summary["mobility"] == "restricted" else ""
    return f"{words(summary['preset']).capitalize()} careers{mobility}: {'; '.join(changes) or 'no change'}"


def _everyone(results: Results) -> pd.DataFrame:
    return results.tables["changes"].query("group == 'all'").set_index(["variable", "id"]).loc[list(VARIABLES)]


def _welfare(summary: dict[str, Any]) -> str:
    ratios = {name: formats.ratio(value) for name, value in summary["welfare"].items()}
    by_type = ", ".join(f"{name} type {value}" for name, value in ratios.items() if name != "all")
    return f"To an entrant the change is worth {ratios['all']} of lifelong income ({by_type})."


def scenario_page(results: Results, settings: ReportSettings) -> Page:
    summary, everyone = results.summary, _everyone(results)
    gaps = [
        "from {} to {} in {} places".format(
            *map(logs, everyone.loc[("premium", size), ["baseline", "counterfactual"]]), size
        )
        for size in SIZES[1:]
    ]
    columns: Columns = {"variable": ("Outcome", VARIABLES.__getitem__), "id": ("Size", str)}
    columns |= {"baseline": ("Baseline", logs), "counterfactual": ("Counterfactual", logs)}
    note = f"From {formats.count(summary['careers'])} simulated careers. changes.csv also has each type."
    styles = {"baseline": "--", "counterfactual": "-"}
    answer: list[Block] = [
        *([Text(f"{describe(summary)}.")] if summary["title"] else []),
        Text(f"The nominal log wage premium over small places goes {gaps[0]}, and {gaps[1]}.", "lead"),
        Text(_welfare(summary)),
        charts.wages_figure("careers_wages", "Wages over the career", results.tables["wages"], styles),
    ]
    outcomes = Table("careers_outcomes", "The first 15 years of work", everyone.reset_index(), columns, note)
    assumptions = [
        MODEL,
        tables.parameters_table("careers_parameters", "Parameters, and their sources", results.tables["parameters"]),
        *ledger_tables({"scenario": summary["notes"]})[:1],
    ]
    sections = [
        Section("The answer", answer, opening=True),
        Section("Wages, jobs and unemployment", [outcomes], folded=True),
        Section("Assumptions", assumptions, folded=True),
    ]
    return Page(summary["title"] or describe(summary), sections, summary["simulated"])


def scenario_digest(results: Results) -> str:
    summary, everyone = results.summary, _everyone(results)
    cells = everyone["baseline"].map("{:.3f}".format) + " -> " + everyone["counterfactual"].map("{:.3f}".format)
    frame = (
        cells.unstack().loc[list(VARIABLES), list(SIZES)].rename(index=VARIABLES).rename_axis(index=None, columns=None)
    )
    lines = [
        describe(summary) + (" (SIMULATED DATA)" if summary["simulated"] else ""),
        f"The first 15 years of {formats.count(summary['careers'])} simulated careers:\n",
        frame.to_string(),
        f"\n{_welfare(summary)}",
        f"Converged in {summary['iterations']} iterations, largest error {summary['residual']:.0e}.",
    ]
    return "\n".join(lines).replace("−", "-")
