"""The border samples' sections: the answer, each one's main exhibits, and its detail."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from spatialmw.border.report import charts, tables
from spatialmw.border.report.view import GAP, HOME, INTERVAL, WORK, View
from spatialmw.report import formats
from spatialmw.report.document import Block, Section, Text
from spatialmw.report.ledger import ledger_tables

FEW_STATES = 10  # in effect, by their shares of the variation
UNFOLDED = ("1", "2")


def opening(views: Sequence[View]) -> Section:
    """The first sample that has estimates leads. Each other adds a sentence."""
    first, *others = sorted(views, key=lambda view: view.estimates.empty)
    lead, *more = (f"{view.title}: {_headline(view)}" if others else _headline(view) for view in (first, *others))
    more = more or [_pretrend(first)]
    blocks = [Text(lead, "lead"), *(Text(text) for text in more if text), charts.headline_figure(views)]
    return Section("Commuting across state borders", [block for block in blocks if block], opening=True)


def sample_sections(view: View, heading: str, counties: pd.Series | None, comparisons: list[Block]) -> list[Section]:
    """`comparisons` set the estimates beside the paper's, or beside the truth."""
    regressions = [
        tables.estimates_table(view, number, number not in UNFOLDED)
        for number in tables.CAPTIONS
        if len(view.rows(number))
    ]
    main: list[Block | None] = [
        *_findings(view),
        *comparisons,
        *(table for table in regressions if not table.folded),
        charts.event_figure(view),
        charts.bands_figure(view),
        None if regressions else tables.crossings_table(view),
    ]
    detail: list[Block | None] = [
        *(table for table in regressions if table.folded),
        *([tables.high_minimums_table(view), tables.crossings_table(view)] if regressions else []),
        None if counties is None else charts.map_figure(view, counties),
        charts.trends_figure(view) if len(view.facts["years"]) > 1 else None,
        tables.attrition_table(view),
        *ledger_tables({view.name: view.facts["notes"]}, view.exhibit("")),
    ]
    return [
        Section(heading, [block for block in main if block]),
        Section(f"{heading}: the sample and further tables", [block for block in detail if block], folded=True),
    ]


def _headline(view: View) -> str:
    if view.rows("1", "(3)", WORK).empty:
        return _size(view)
    work, home = (view.rows("1", "(3)", term).iloc[0] for term in (WORK, HOME))
    text = _effect(work, "A 10% higher minimum wage at the workplace", "The effect of the workplace's minimum wage")
    return f"{text} {_at_home(home)}" if pd.isna(work["estimate"]) and pd.notna(home["estimate"]) else text


def _at_home(row: pd.Series) -> str:
    return _effect(row, "A 10% higher minimum at the residence", "The effect of the residence's minimum")


def _size(view: View) -> str:
    flows = view.crossings[view.crossings["band"] == view.band]
    last = flows[flows["year"] == flows["year"].max()]
    return (
        f"In {last['year'].max()}, {formats.count(last[['low', 'mid', 'high']].to_numpy().sum())} jobs, "
        f"{formats.count(last['low'].sum())} of them low-wage, were held across the borders studied, by people who "
        f"lived and worked {view.where}."
    )


def _findings(view: View) -> list[Block]:
    if view.rows("1", "(3)", WORK).empty:
        return []
    work, home = (view.rows("1", "(3)", term).iloc[0] for term in (WORK, HOME))
    sentences = [_at_home(home)]
    for row in view.rows("2", "(3)", GAP).dropna(subset="estimate").itertuples():
        sentences.append(f"Among people from the same county, the workplace elasticity is {_interval(row._asdict())}.")
    blocks: list[Block] = [Text(" ".join([*sentences, _pretrend(view), _size(view)]))]
    if (states := (home if pd.isna(work["estimate"]) else work)["jackknife_degrees"] + 1) < FEW_STATES:
        blocks.append(
            Text(
                f"{view.title}: in effect only {states:.0f} states identify the elasticity, so its interval is rough.",
                "warning",
            )
        )
    elif any(pd.notna(row["estimate"]) and pd.isna(row[INTERVAL[0]]) for row in (work, home)):
        text = f"{view.title}: every comparison involves one state, so the estimates have no interval to be trusted."
        blocks.append(Text(text, "warning"))
    return blocks


def _effect(row: pd.Series, rise: str, subject: str) -> str:
    if pd.isna(row["estimate"]):
        return f"{subject} is not identified: {row['reason']}."
    doubt = ", which cannot be told from zero" if row["jackknife_p_value"] >= 0.05 else ""
    return (
        f"{rise} goes with a change of {formats.decimal(100 * (1.1 ** row['estimate'] - 1), 1)}% in low-wage "
        f"commuting across the border: an elasticity of {_interval(row)}{doubt}."
    )


def _interval(row: Any) -> str:
    if pd.isna(row[INTERVAL[0]]):
        return f"{formats.decimal(row['estimate'])} (too few states for an interval)"
    return "{} (95% interval {} to {})".format(*(formats.decimal(row[key]) for key in ("estimate", *INTERVAL)))


def _pretrend(view: View) -> str:
    if (events := view.rows("events")).empty:
        return ""
    p_value, reasons = events["jackknife_pretrend_p_value"].iloc[0], events["reason"].dropna()
    if len(reasons):
        return f"The event study is not identified: {reasons.iloc[0]}."
    if pd.isna(p_value):
        return "There are too few states to test for earlier trends."
    if p_value < 0.05:
        return f"Flows were already moving before the rises (p = {p_value:.3f}), so the effect may not be causal."
    return f"The event study finds no trend before the rises (p = {p_value:.2f})."
