"""The sections on jobs and pay: every panel's elasticities in one picture, then each panel's detail."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spatialmw.data.results import load_tables
from spatialmw.notes import notes_to_records
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Figure, Section, Table, Text
from spatialmw.report.figures import COLOURS, INK, MUTED
from spatialmw.report.ledger import ledger_tables

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

DESIGNS = {"two_way": "Two-way effects", "pairs": "Border pairs", "event_study": "Event study"}
OUTCOMES = {"pay": "Pay to the minimum", "jobs": "Jobs to the minimum", "own_wage": "Jobs to pay"}
PATHS = {"minimum_wage": "Minimum wage", "pay": "Pay", "jobs": "Jobs"}


def outcome_sections(folder: Path, titles: Mapping[str, str | None]) -> list[Section]:
    details, frames = [], []
    for name, title in titles.items():
        tables, notes = load_tables(folder / name / "results")
        frames.append(tables["estimates"].assign(panel=title or name))
        prefix = f"border_panels_{name}_"
        blocks: list[Block] = [_table(prefix, tables["estimates"])]
        blocks += [_events(prefix, tables["events"])] if len(tables["events"]) else []
        blocks += ledger_tables({name: notes_to_records(notes)}, prefix)
        details.append(Section(f"Jobs and pay: {title or name}", blocks, folded=True))
    if not frames:
        return []
    known = pd.concat(frames, ignore_index=True).dropna(subset="estimate")
    if known.empty:
        answer: list[Block] = [Text(f"No elasticity is identified: {frames[0]['reason'].iloc[0]}.", "lead")]
    else:
        answer = [*_answer(known), _comparison(known)]
    return [Section("Minimum wages, jobs and pay", answer, opening=True), *details]


def _answer(known: pd.DataFrame) -> list[Block]:
    changes, doubts = [], []
    for outcome in ("pay", "jobs"):
        rows = known[known["outcome"] == outcome]
        if len(rows):
            ends = (f"{formats.decimal(100 * (1.1**end - 1), 1)}%" for end in rows["estimate"].agg(["min", "max"]))
            changes.append(f"{' to '.join(dict.fromkeys(ends))} in {outcome}")
            told = (rows["jackknife_p_value"] < 0.05).sum()
            doubts.append(f"{told} of {len(rows)} for {outcome}")
    return [
        Text(f"A 10% higher minimum wage goes with a change of {', and of '.join(changes)}.", "lead"),
        Text(f"Estimates that can be told from zero: {' and '.join(doubts)}."),
    ]


def _comparison(known: pd.DataFrame) -> Figure:
    outcomes = [name for name in OUTCOMES if name in set(known["outcome"])]
    lines: dict[tuple[str, str], int] = {}  # a panel's title has a line of its own
    for panel, design in zip(known["panel"], known["design"], strict=True):
        lines.setdefault((panel, ""), len(lines))
        lines.setdefault((panel, design), len(lines))
    height = 0.9 + 0.3 * len(lines)

    def draw(canvas: "Canvas") -> None:
        margins = {"left": 0.16, "right": 0.98, "top": 1 - 0.35 / height, "bottom": 0.5 / height, "wspace": 0.12}
        panels = canvas.subplots(1, len(outcomes), sharey=True, squeeze=False, gridspec_kw=margins)[0]
        for axes, outcome in zip(panels, outcomes, strict=True):
            for colour, design in zip(COLOURS, DESIGNS, strict=False):
                rows = known[(known["outcome"] == outcome) & (known["design"] == design)]
                places = [lines[panel, design] for panel in rows["panel"]]
                axes.hlines(places, rows["jackknife_lower"], rows["jackknife_upper"], colour)
                axes.plot(rows["estimate"], places, "o", color=colour)
            axes.axvline(0, color=MUTED, linewidth=0.8)
            axes.set(title=OUTCOMES[outcome], ylim=(len(lines) - 0.5, -0.5))
            axes.set_yticks(range(len(lines)), [DESIGNS.get(design, "") for _, design in lines])
            axes.tick_params(axis="y", length=0)
            axes.spines["left"].set_visible(False)
        for (panel, design), line in lines.items():
            if not design:
                at, behind = panels[0].get_yaxis_transform().transform((0, line)), {"color": "white", "pad": 1}
                canvas.text(0.01, at[1] / canvas.bbox.height, panel, va="center", weight="bold", bbox=behind)

    caption = "Elasticities by panel and design, with 95% intervals from the jackknife over states"
    return Figure("border_panels_elasticities", caption, draw, height)


def _table(prefix: str, estimates: pd.DataFrame) -> Table:
    named = estimates.assign(Design=estimates["design"].map(DESIGNS), Elasticity=estimates["outcome"].map(OUTCOMES))
    headings = {"estimate": "Estimate", "jackknife_lower": "95% from", "jackknife_upper": "to"}
    headings |= {"jackknife_std_error": "Jackknife error", "std_error": "Clustered error"}
    columns: Columns = {name: (name, str) for name in ("Design", "Elasticity")}
    columns |= {key: (text, lambda value: formats.decimal(value, 3)) for key, text in headings.items()}
    counts = {"observations": "Rows", "places": "Places", "pairs": "Pairs"}
    columns |= {key: (text, formats.count) for key, text in counts.items() if estimates[key].notna().any()}
    note = ["Intervals are the jackknife's. Clusters are states, and for pairs also borders."]
    if "years_since" in estimates:
        note.append(f"The event study's elasticities are for year {estimates['years_since'].max():.0f} after the rise.")
    if (estimates["estimate"].notna() & estimates["jackknife_lower"].isna()).any():
        note.append("An estimate that rests on one state has no interval.")
    for key, label in (("reason", "Not identified"), ("dropped", "Rows left out")):
        for (design, text), rows in named[named[key] != ""].groupby(["Design", key], sort=False):
            note.append(f"{label} ({design}: {', '.join(rows['Elasticity']).lower()}): {text}.")
    return Table(f"{prefix}estimates", "Elasticities", named, columns, " ".join(note))


def _events(prefix: str, events: pd.DataFrame) -> Figure:
    def draw(canvas: "Canvas") -> None:
        paths = events.groupby("outcome", sort=False)
        margins = {"left": 0.07, "right": 0.98, "top": 0.88, "bottom": 0.2, "wspace": 0.25}
        panels = canvas.subplots(1, len(paths), squeeze=False, gridspec_kw=margins)[0]
        for axes, (outcome, rows) in zip(panels, paths, strict=True):
            axes.axhline(0, color=INK, linewidth=0.8)
            axes.vlines(rows["years_since"], 100 * rows["lower"], 100 * rows["upper"], COLOURS[0])
            axes.plot(rows["years_since"], 100 * rows["estimate"], "o", color=COLOURS[0])
            axes.plot(-1, 0, "o", color=COLOURS[0], markerfacecolor="white")
            axes.set(title=PATHS[str(outcome)], xlabel="Years since the first rise")
            axes.set_xticks(np.union1d(rows["years_since"], [-1]))
        panels[0].set_ylabel("Log points × 100")

    caption = "States that raised their minimum against those yet to, with 95% intervals clustered by state"
    return Figure(f"{prefix}event_study", caption, draw, height=2.9)
