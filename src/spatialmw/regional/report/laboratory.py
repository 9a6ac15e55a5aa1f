"""The sections of the simulations: a study's own experiments, and the replication of the paper."""

from typing import Any

import pandas as pd

from spatialmw.regional.model.sweep import bias_threshold
from spatialmw.regional.model.tables import PUBLISHED_PROCESSES, beyond_chance
from spatialmw.regional.report import words
from spatialmw.regional.report.charts import experiment_figure, published_figure
from spatialmw.regional.report.illustrations import illustrations
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Section, Table, Text
from spatialmw.report.published import match_count, published_table

EXPERIMENT_COLUMNS: Columns = {
    "design": ("Design", words.DESIGN_LABELS.__getitem__),
    "outcome": ("Outcome", words.outcome_label),
    "truth": ("True effect", words.three),
    "estimate": ("Mean estimate", words.three),
    "bias": ("Bias", words.three),
    "std_error": ("Mean error", words.three),
    "replications": ("Replications", formats.count),
}
PANELS = {"A": "Employment rises", "B": "Employment falls", "C": "Little change"}
MISPRINT = "Printed as zero, which is p90 − p90."


def experiment_section(name: str, settings: dict[str, Any], table: pd.DataFrame) -> Section:
    size = table["bias"].abs() / bias_threshold(table["outcome"], table["truth"])
    worst = table.loc[size.idxmax()]
    lead = (
        f"{(size >= 1).sum()} of {len(table)} estimates miss the truth by a margin that matters. The furthest off is "
        f"{words.DESIGN_LABELS[worst['design']].lower()} on {words.outcome_label(worst['outcome']).lower()}: "
        f"{words.three(worst['estimate'])} against {words.three(worst['truth'])}."
    )
    model = "CES" if settings["ces"] else "Normal-markdown"
    parameters = ", ".join(f"{key} {value}" for key, value in (settings["ces"] or settings["normal"]).items() if value)
    note = f"{model} model with {settings['regions']} regions: {parameters}. {words.THRESHOLD}"
    exhibit = Table(f"regional_experiment_{name}", "Estimates beside the truth", table, EXPERIMENT_COLUMNS, note)
    blocks: list[Block] = [Text(lead, "lead"), experiment_figure(name, table), exhibit]
    return Section(f"Regional designs, simulated: {settings['title'] or name}", blocks, simulated=True, folded=True)


def replication_section(settings: dict[str, Any], compared: pd.DataFrame) -> Section:
    compared = compared.reindex(columns=list(dict.fromkeys([*compared, "statistic"])))
    cells, sweep = compared[compared["statistic"].isna()], compared[compared["statistic"].notna()]
    misprinted = (cells["table"] == "Table 4") & (cells["outcome"] == "p50_p90")
    lead = f"In Haanwinckel's (2025) simulation tables, {match_count(cells)}"
    shares = sweep[sweep["statistic"].astype(str).str.startswith("share")]
    cells = cells.assign(comment=misprinted.map({True: MISPRINT}))
    missed = cells[~cells["matched"].astype(bool)]
    rule = (
        f"A cell is a mean of {settings['replications']:,} replications, and is matched when its estimate and its "
        "standard error are within 0.00075 or 5% of print."
    )
    blocks: list[Block] = [
        Text(lead, "lead"),
        published_figure(cells, shares),
        *([published_table("regional_missed", "The cells that are not matched", missed, rule)] if len(missed) else []),
        published_table("regional_published", "Every cell", cells, rule),
    ]
    if len(sweep):
        blocks += [Text(f"{settings['processes']:,} random processes", "heading"), *_sweep(sweep)]
    blocks += [Text("The model in pictures, at parameters of our choosing", "heading"), *illustrations()]
    return Section("Regional designs: Haanwinckel (2025) reproduced", blocks, simulated=True, folded=True)


def _sweep(sweep: pd.DataFrame) -> list[Block]:
    counts = sweep[sweep["statistic"] == "n_processes"].groupby("table")[["ours", "published"]].sum()
    main = sweep[(sweep["table"] == "Table 6") & sweep["statistic"].str.startswith("share")]
    pairs = main["ours"].map(formats.decimal).where(main["ours"].notna(), "–")
    pairs += " (" + main["published"].map(formats.decimal) + ")"
    keys = ["panel", "estimator", "statistic"]
    wide = main.assign(pair=pairs).set_index([*keys, "outcome"])["pair"].unstack().reset_index()
    columns: Columns = {"panel": ("True effect", PANELS.__getitem__), "estimator": EXPERIMENT_COLUMNS["design"]}
    columns["statistic"] = ("Bias", lambda name: name.split("_")[1])
    columns |= {outcome: (words.outcome_label(outcome), str) for outcome in main["outcome"].unique()}

    def beside(table: str) -> str:
        ours, published = counts.loc[table]
        missed = beyond_chance(ours, counts.loc["Table 6", "ours"], published)
        verdict = "a miss, by more than chance" if missed else "within chance"
        return f"{ours:,.0f} (published: {published:,.0f} of {PUBLISHED_PROCESSES}; {verdict})"

    text = (
        "These are other random processes than the paper's, so compare patterns rather than cells. The effective "
        f"minimum finds no upper-tail effect in {beside('Table A13')}, and the fraction affected in "
        f"{beside('Table A14')}."
    )
    caption = "Share of processes in which a design is biased (Table 6; published in parentheses)"
    return [
        Text(text),
        Table("regional_sweep", caption, wide, columns),
        published_table("regional_sweep_published", "Every cell of Tables 6 and A12 to A14", sweep),
    ]
