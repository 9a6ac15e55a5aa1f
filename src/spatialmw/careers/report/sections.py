"""The careers part's sections of a study's report, from its stored results."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.careers.report import charts, tables
from spatialmw.careers.report.page import MODEL
from spatialmw.careers.report.tables import logs, share, words
from spatialmw.config.report import ReportSettings
from spatialmw.data.results import load_tables
from spatialmw.data.storage import read_json
from spatialmw.report import formats
from spatialmw.report.document import Block, Section, Text
from spatialmw.report.ledger import ledger_tables
from spatialmw.report.published import published_table

Records = dict[str, list[dict[str, Any]]]


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    notes: Records = {}
    found = [
        Section(f"Careers: the city-size wage gap, {words(group)}", _estimated(folder / "groups" / group, notes))
        for group in settings["groups"]
    ]
    observed = _histories(folder, notes) if settings["histories"] else []
    for name in settings["wage_samples"]:
        observed += _wage_sample(folder / "wage_samples" / name, notes)
    if observed:
        found.append(Section("Careers: wages and job changes by city size", observed))
    if settings["replicate"]:
        found.append(
            Section("Careers: Baum-Snow and Pavan (2010) reproduced", _replication(folder, notes), simulated=True)
        )
    model = [MODEL] if settings["groups"] or settings["replicate"] else []
    return [*found, Section("Careers: assumptions and data", [*model, *ledger_tables(notes, "careers_")])]


def _channels(table: pd.DataFrame) -> str:
    large = table.query("mobility == 'free' and size == 'large'").set_index("experiment")
    base = large.loc["baseline"]
    interval = (
        f" (95% interval {logs(base['premium_lower'])} to {logs(base['premium_upper'])})"
        if "premium_lower" in base
        else ""
    )
    names = {"returns": "returns to experience", "intercepts": "wage levels", "ability": "ability at entry"}
    shares = [f"{label} {share(large['share'][name])}" for name, label in (names | {"search": "search"}).items()]
    return (
        f"Net of living costs, the log wage premium of large places over small ones is {logs(base['premium'])}"
        f"{interval}. The part of the nominal gap that goes when one channel is made equal: {', '.join(shares)}."
    )


def _estimated(folder: Path, notes: Records) -> list[Block]:
    kept, _ = load_tables(folder / "estimate", folder / "counterfactuals")
    fit, run = read_json(folder / "estimate.json"), read_json(folder / "counterfactuals.json")
    notes[folder.name] = fit["notes"] + run["notes"]
    table, parameters, name = kept["counterfactuals"], kept["parameters"], f"careers_{folder.name}"
    free = parameters[parameters["status"] != "fixed"]
    method = (
        f"{len(free)} parameters were estimated on {formats.count(fit['workers'])} workers and "
        f"{formats.count(fit['quarters'])} quarters, in {fit['iterations']} iterations from the "
        f"{words(fit['start'])} start. The shares need not sum to 100%, since the channels interact."
    )
    if "truth" in free:
        near = ((free["estimate"] - free["truth"]).abs() <= 2 * free["std_error"]).sum()
        method += f" {near} of the {len(free)} estimates lie within two standard errors of the truth."
    drawn = f", with 95% intervals from {run['draws']} parameter draws" if run["draws"] else ""
    caption, styles = f"Real wage premia when one channel is made equal{drawn}", {"observed": "o", "model": "-"}
    return [
        Text(_channels(table), "lead"),
        Text(method),
        *(Text(note["text"], "warning") for note in fit["notes"] if note["kind"] == "warning"),
        charts.premia_figure(f"{name}_premia", caption, table),
        tables.counterfactual_table(f"{name}_counterfactuals", "Real wage premia, and their changes", table),
        charts.wages_figure(f"{name}_wage_fit", "Fit: wages by experience", kept["wage_fit"], styles),
        tables.fit_table(f"{name}_fit", "Fit: job changes, moves and premia", kept["fit"]),
        charts.profiles_figure(f"{name}_profiles", "Wage growth when nobody moves", kept["profiles"]),
        tables.parameters_table(f"{name}_parameters", "Estimated parameters", parameters),
    ]


def _gap(premia: pd.DataFrame, reference: str) -> str:
    """The first group's premium of the last class, in each specification."""
    own = premia[(premia["group"] == premia["group"].iloc[0]) & (premia["term"] == premia["term"].iloc[-1])].dropna(
        subset="estimate"
    )
    values = ", ".join(f"{logs(row.estimate)} with {row.specification}" for row in own.itertuples())
    return f"log wage gap between {premia['term'].iloc[-1]} and {reference} places is {values or 'not identified'}."


def _histories(folder: Path, notes: Records) -> list[Block]:
    kept, _ = load_tables(folder / "histories")
    record, premia = read_json(folder / "histories.json"), kept["wage_premia"]
    notes["histories"] = record["notes"]
    note = (
        "Nominal wages are deflated over time only. Controls are schooling and quadratics in age and experience. "
        "Errors are clustered by city."
    )
    blocks: list[Block] = [
        Text("In the job histories, the " + _gap(premia.query("wages == 'nominal'"), "small"), "lead"),
        tables.premia_table("careers_wage_premia", "Log wage premia over small places", premia, note),
    ]
    if "turnover" in record["tables_written"]:
        blocks += [
            tables.growth_sources_table(kept["growth_sources"]),
            tables.turnover_table(kept["turnover"]),
            replace(tables.growth_regression_table(kept["growth_regression"]), folded=True),
        ]
    return blocks


def _wage_sample(folder: Path, notes: Records) -> list[Block]:
    kept, _ = load_tables(folder / "sample")
    record, premia = read_json(folder / "sample.json"), kept["wage_premia"]
    notes[f"sample {folder.name}"] = record["notes"]
    errors = f"clustered by {record['cluster']}" if record["cluster"] else "robust"
    note = f"Controls: {', '.join(record['controls'])}. Errors are {errors}."
    caption = f"Log wage premia over {record['reference']} places: {record['title']}"
    return [
        Text(f"{record['title']}: the {_gap(premia, record['reference'])}", "lead"),
        tables.premia_table(f"careers_sample_{folder.name}", caption, premia, note),
    ]


def _replication(folder: Path, notes: Records) -> list[Block]:
    kept, _ = load_tables(folder / "replication")
    record, versus = read_json(folder / "replication.json"), kept["versus_published"]
    notes["replication"] = record["notes"]
    gaps = (versus["ours"] - versus["published"]).abs().groupby(versus["table"], sort=False).max()
    largest = ", ".join(f"{formats.decimal(gap, 2 if gap > 0.1 else 3)} in {table}" for table, gap in gaps.items())
    blocks: list[Block] = [
        Text(
            f"At the published parameters, {formats.count(record['careers'])} simulated careers differ from the "
            f"paper's model columns by at most {largest}. Nothing is estimated here: the paper's survey is restricted.",
            "lead",
        )
    ]
    for group, table in kept["published_counterfactuals"].groupby("group"):
        caption = f"Real wage premia at the published parameters, {words(group)}"
        blocks.append(Text(f"{words(group).capitalize()}. {_channels(table)}"))
        blocks.append(charts.premia_figure(f"careers_published_premia_{group}", caption, table))
    note = "Tables 6 and 7 are in percent, or months; Tables 9 and 10 in logs."
    return [*blocks, published_table("careers_versus_published", "The paper's figures and ours", versus, note)]
