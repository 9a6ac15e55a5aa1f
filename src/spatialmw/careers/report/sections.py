"""The careers part's sections of a study's report, from its stored results."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.careers.report import charts, tables
from spatialmw.careers.report.page import MODEL
from spatialmw.careers.report.tables import logs, points, share, words
from spatialmw.config.report import ReportSettings
from spatialmw.data.results import load_tables
from spatialmw.data.storage import read_json
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Section, Table, Text
from spatialmw.report.ledger import ledger_tables
from spatialmw.report.published import match_count, published_table

Records = dict[str, list[dict[str, Any]]]
CHANNELS = {"returns": "returns to experience", "intercepts": "wage levels", "ability": "ability", "search": "search"}


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    notes: Records = {}
    found = [
        Section(f"Careers: the estimates, {words(group)}", _estimated(folder / "groups" / group, notes))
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
    found.append(Section("Careers: assumptions and data", [*model, *ledger_tables(notes, "careers_")]))
    return [_opening(folder, settings), *(replace(section, folded=True) for section in found)]


def _opening(folder: Path, settings: dict[str, Any]) -> Section:
    """The estimated channels; without an estimate, the observed gaps; without data, the published model's channels."""
    groups = {
        group: load_tables(folder / "groups" / group / "counterfactuals")[0]["counterfactuals"]
        for group in settings["groups"]
    }
    gaps = {} if groups else dict(_gaps(folder, settings))
    if published := not (groups or gaps):
        kept, _ = load_tables(folder / "replication")
        groups = dict(list(kept["published_counterfactuals"].groupby("group")))
    if groups:
        source = "At Baum-Snow and Pavan's parameters, for" if published else "For"
        texts = [f"{source} {words(group)} workers, {_channels(table)}" for group, table in groups.items()]
        if published and "matched" in kept["versus_published"]:
            texts.insert(0, f"In Baum-Snow and Pavan's (2010) model columns, {match_count(kept['versus_published'])}")
        figure = charts.channels_figure({words(group).capitalize(): table for group, table in groups.items()})
    else:
        texts, figure = [f"{title}: {_gap(rows)}" for title, rows in gaps.items()], charts.gaps_figure(gaps)
    blocks: list[Block] = [Text(texts[0], "lead"), *map(Text, texts[1:]), figure]
    return Section("Careers: the city-size wage gap", blocks, simulated=published, opening=True)


def _channels(table: pd.DataFrame) -> str:
    large = table.query("mobility == 'free' and size == 'large'").set_index("experiment")
    base, most = large.loc["baseline"], (-large["change"]).nlargest(2).index
    ends = (
        f" (95%: {points(base['premium_lower'])} to {points(base['premium_upper'])})" if "premium_lower" in base else ""
    )
    shares = [f"{CHANNELS[name]} {share(large['share'][name])}" for name in most if name in CHANNELS]
    return (
        f"the real wage premium of large places is {points(base['premium'])} log points{ends}. "
        f"The largest shares of the nominal gap: {', '.join(shares) or 'none'}."
    )


def _gaps(folder: Path, settings: dict[str, Any]) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each sample's nominal premium of the last class, for its first group."""
    steps = [folder / "histories"] * settings["histories"]
    for step in steps + [folder / "wage_samples" / name / "sample" for name in settings["wage_samples"]]:
        record, premia = read_json(step.with_suffix(".json")), load_tables(step)[0]["wage_premia"]
        own = premia.query("wages == 'nominal'") if "wages" in premia else premia
        own = own[(own["group"] == own["group"].iloc[0]) & (own["term"] == own["term"].iloc[-1])]
        yield record.get("title", "Job histories"), own.assign(reference=record.get("reference", "small"))


def _gap(rows: pd.DataFrame) -> str:
    values = ", ".join(
        f"{logs(row.estimate)} with {row.specification}" for row in rows.dropna(subset="estimate").itertuples()
    )
    first = rows.iloc[0]
    return f"the log wage gap between {first['term']} and {first['reference']} places is {values or 'not identified'}."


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
        Text(method),
        charts.premia_figure(f"{name}_premia", caption, table),
        tables.counterfactual_table(f"{name}_counterfactuals", "Real wage premia, and their changes", table),
        charts.wages_figure(f"{name}_wage_fit", "Fit: wages by experience", kept["wage_fit"], styles),
        tables.fit_table(f"{name}_fit", "Fit: job changes, moves and premia", kept["fit"]),
        charts.profiles_figure(f"{name}_profiles", "Wage growth when nobody moves", kept["profiles"]),
        *([tables.ability_table(f"{name}_ability", kept["ability"])] if "ability" in kept else []),
        tables.parameters_table(f"{name}_parameters", "Estimated parameters", parameters),
    ]


def _histories(folder: Path, notes: Records) -> list[Block]:
    kept, _ = load_tables(folder / "histories")
    record, premia = read_json(folder / "histories.json"), kept["wage_premia"]
    notes["histories"] = record["notes"]
    note = (
        "Nominal wages are deflated over time only. Controls are schooling and quadratics in age and experience. "
        "Errors are clustered by city."
    )
    blocks: list[Block] = [
        tables.premia_table("careers_wage_premia", "Log wage premia over small places", premia, note)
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
    return [tables.premia_table(f"careers_sample_{folder.name}", caption, premia, note)]


def _replication(folder: Path, notes: Records) -> list[Block]:
    kept, _ = load_tables(folder / "replication")
    record, versus = read_json(folder / "replication.json"), kept["versus_published"]
    notes["replication"] = record["notes"]
    blocks: list[Block] = [
        Text(
            f"These are {formats.count(record['careers'])} simulated careers at the published parameters. Nothing is "
            "estimated here: the paper's survey is restricted."
        )
    ]
    if "matched" in versus:  # the first release stored none
        missed = versus[versus["matched"].eq(False)]
        blocks.append(Text(f"In the paper's model columns, {match_count(versus)}"))
        blocks += [_beside("careers_missed", "The cells that are not matched", missed)] if len(missed) else []
    for group, table in kept["published_counterfactuals"].groupby("group"):
        caption = f"Real wage premia at the published parameters, {words(group)}"
        blocks.append(charts.premia_figure(f"careers_published_premia_{group}", caption, table))
    return [*blocks, _beside("careers_versus_published", "The paper's figures and ours", versus)]


def _beside(name: str, caption: str, cells: pd.DataFrame) -> Table:
    note = "Tables 6 and 7 are in percent, or months; Tables 9 and 10 in logs."
    if "matched" not in cells:
        return published_table(name, caption, cells, note)
    note += (
        " A counterfactual must also match in its effect on the premium, within 0.01 plus 10%. A published effect of"
        " 0.01 can be missed, but is too small to count as matched."
    )
    table = published_table(name, caption, cells.drop(columns="comment"), note)
    effects: Columns = {"published_effect": ("Published effect", formats.decimal), "our_effect": ("Our effect", logs)}
    return replace(table, frame=cells, columns=table.columns | effects)
