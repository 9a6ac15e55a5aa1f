"""A border sample's section: the answer, the exhibits, then the ledger."""

from typing import Any

import pandas as pd

from spatialmw.border.report import charts, tables
from spatialmw.border.report.view import GAP, HOME, WORK, View
from spatialmw.report import formats
from spatialmw.report.document import Block, Text
from spatialmw.report.ledger import ledger_tables

FEW_CLUSTERS = 30
UNFOLDED = ("1", "2")


def sample_blocks(view: View, counties: pd.Series | None, comparisons: list[Block]) -> list[Block]:
    """`comparisons` set the estimates beside the paper's, or beside the truth."""
    regressions = [
        tables.estimates_table(view, number, number not in UNFOLDED)
        for number in tables.CAPTIONS
        if len(view.rows(number))
    ]
    blocks: list[Block | None] = [
        *_answer(view),
        *comparisons,
        *(table for table in regressions if not table.folded),
        charts.event_figure(view),
        charts.bands_figure(view),
        *(table for table in regressions if table.folded),
        tables.high_minimums_table(view) if regressions else None,
        Text("The sample", "heading"),
        tables.crossings_table(view),
        None if counties is None else charts.map_figure(view, counties),
        charts.trends_figure(view) if len(view.facts["years"]) > 1 else None,
        tables.attrition_table(view),
        *ledger_tables({view.name: view.facts["notes"]}, view.exhibit("")),
    ]
    return [block for block in blocks if block is not None]


def _answer(view: View) -> list[Block]:
    flows = view.crossings[view.crossings["band"] == view.band]
    last = flows[flows["year"] == flows["year"].max()]
    size = (
        f"In {last['year'].max()}, {formats.count(last[['low', 'mid', 'high']].to_numpy().sum())} jobs, "
        f"{formats.count(last['low'].sum())} of them low-wage, were held across the borders studied, by people who "
        f"lived and worked {view.where}."
    )
    warnings = [Text(note["text"], "warning") for note in view.facts["notes"] if note["kind"] == "warning"]
    if view.rows("1", "(3)", WORK).empty:
        return [Text(size, "lead"), *warnings]

    work, home = (view.rows("1", "(3)", term).iloc[0] for term in (WORK, HOME))
    others = [_effect(home, "A 10% higher minimum at the residence", "The effect of the residence's minimum")]
    for row in view.rows("2", "(3)", GAP).dropna(subset="estimate").itertuples():
        others.append(f"Among people from the same county, the workplace elasticity is {_interval(row._asdict())}.")
    for row in view.rows("events").head(1).itertuples():
        others.append(_pretrend(row.pretrend_p_value, view.rows("events")["reason"].dropna()))
    if 0 < work["clusters"] < FEW_CLUSTERS:
        text = (
            f"The errors rest on only {work['clusters']:.0f} borders or counties. With so few, intervals are too "
            "narrow more often than they should be, and the test for earlier trends rejects too readily."
        )
        warnings.append(Text(text, "warning"))
    lead = _effect(work, "A 10% higher minimum wage at the workplace", "The effect of the workplace's minimum wage")
    return [Text(lead, "lead"), Text(" ".join([*others, size])), *warnings]


def _effect(row: pd.Series, rise: str, subject: str) -> str:
    if pd.isna(row["estimate"]):
        return f"{subject} is not identified: {row['reason']}."
    doubt = "" if row["lower"] * row["upper"] > 0 else ", which cannot be told from zero"
    return (
        f"{rise} goes with a change of {formats.decimal(100 * (1.1 ** row['estimate'] - 1), 1)}% in low-wage "
        f"commuting across the border: an elasticity of {_interval(row)}{doubt}."
    )


def _interval(row: Any) -> str:
    if pd.isna(row["lower"]):
        return f"{formats.decimal(row['estimate'])} (too few clusters for an interval)"
    return "{} (95% interval {} to {})".format(*(formats.decimal(row[key]) for key in ("estimate", "lower", "upper")))


def _pretrend(p_value: float, reasons: pd.Series) -> str:
    if len(reasons):
        return f"The event study is not identified: {reasons.iloc[0]}."
    if pd.isna(p_value):
        return "There are too few clusters to test for earlier trends."
    if p_value < 0.05:
        return f"Flows were already moving before the rises (p = {p_value:.3f}), so the effect may not be causal."
    return f"The event study finds no trend before the rises (p = {p_value:.2f})."
