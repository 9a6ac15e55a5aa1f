"""The track record: every forecast against its outcome in one chart, then the figures and what they can show."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from spatialmw.report import formats
from spatialmw.report.document import Columns, Figure, Section, Table, Text
from spatialmw.report.figures import COLOURS, GRID, INK, MUTED
from spatialmw.report.ledger import ledger_tables

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

MEASURES = {
    "restaurant_jobs": "Restaurant jobs: elasticity to pay",
    "teen_jobs": "Teen jobs: elasticity to the minimum",
    "restaurant_pay": "Restaurant pay: elasticity to the minimum",
    "low_pay_shares": "Share under $10 to $25: change, points",
    "tenth_percentile": "10th-percentile wage: growth, %",
    "commuting": "Utah, share commuting: change, points",
}
METHODS = {
    "impact": "impact",
    "impact_earlier": "impact, earlier studies only",
    "impact_anchored": "impact, from EPI's last figure",
    "impact_default": "impact, default growth",
    "city": "city",
    "observed": "city, observed flows",
    "pooled": "city, pooled flows",
    "fitted": "city, fitted flows",
    "growth_only": "Wage growth alone",
    "old_survey": "The old survey",
    "no_change": "No change",
}
# The methods in the chart: colour, and height within a row.
DRAWN = {
    "impact": (COLOURS[0], 0.0),
    "city": (COLOURS[1], 0.0),
    "observed": (COLOURS[1], 0.0),
    "pooled": (COLOURS[2], -0.22),
    "fitted": (COLOURS[3], 0.22),
}
MARKS = {"hit": "o", "miss": "X", "inconclusive": "o"}
_number = partial(formats.decimal, digits=3)
_NAMES: Columns = {
    "measure": ("Measure", lambda name: name.replace("_", " ").capitalize()),
    "title": ("Test", str),
    "method": ("Method", METHODS.__getitem__),
}


def record_sections(record: pd.DataFrame, notes: Mapping[str, Any]) -> list[Section]:
    caption = "Forecasts against outcomes. A hit lies within the outcome's 95% interval."
    chart = Figure("track_record", caption, partial(_draw, record=record), 5.3)
    scores: Columns = {name: (name.capitalize(), _number) for name in ("forecast", "outcome", "lower", "upper")}
    scores |= {"verdict": ("Verdict", str), "out_of_sample": ("Out of sample", str)}
    sizes: Columns = {
        "cells": ("Cells", formats.count),
        "mean_absolute_error": ("Mean absolute error", formats.decimal),
        "root_mean_square_error": ("Root mean square", formats.decimal),
        "beats_no_change": ("Beats no change", str),
    }
    every = Table("track_record", "Every forecast, in the chart's units", record, _NAMES | scores)
    errors = Table(
        "track_record_errors",
        "Errors cell by cell: in points for each share and state, and in workers for each flow",
        record.dropna(subset="cells"),
        _NAMES | sizes,
        "A method beats no change if its squared error is lower at the 95% level, clustered by state or home town.",
    )
    ours = record[record["method"] != "no_change"]
    words: Columns = {
        "out_of_sample": ("Out of sample", str),
        "shared_data": ("Data shared with the outcome", str),
        "population": ("Population", str),
    }
    named = {name: _NAMES[name] for name in ("measure", "method")}
    standing = Table(
        "track_record_standing", "What each test can show", ours.drop_duplicates([*named, *words]), named | words
    )
    intervals = Table(
        "track_record_intervals",
        "What each interval is of",
        record.drop_duplicates(["measure", "interval"]),
        {"measure": _NAMES["measure"], "interval": ("Interval", str)},
    )
    return [
        Section("Track record", [*_answer(record), chart], opening=True),
        Section("Forecasts and outcomes", [every, errors]),
        Section(
            "How the track record is kept", [standing, intervals, *ledger_tables(notes, "track_record_")], folded=True
        ),
    ]


def _answer(record: pd.DataFrame) -> list[Text]:
    def hits(method: str, *measures: str) -> str:
        own = record[(record["method"] == method) & record["measure"].isin(measures)]
        return f"{(own['verdict'] == 'hit').sum()} of {(own['verdict'] != 'inconclusive').sum()}"

    def error(method: str, measure: str) -> str:
        own = record[record["measure"] == measure].pivot(
            index="test", columns="method", values="root_mean_square_error"
        )
        ends = (own[method] / own["no_change"]).agg(["min", "max"])
        return " to ".join(dict.fromkeys(formats.decimal(end) for end in ends))

    jobs = ("restaurant_jobs", "teen_jobs")
    lead = (
        f"On jobs after real rises, `impact` hits {hits('impact', *jobs)} tests and `city` {hits('city', *jobs)}; "
        f"a forecast of no effect hits {hits('no_change', *jobs)}."
    )
    rest = (
        f"On restaurant pay, `impact` hits {hits('impact', 'restaurant_pay')}. Its root mean square error, over that "
        f"of carrying the old figures forward, is {error('impact', 'low_pay_shares')} for the shares of low-paid "
        f"workers and {error('impact', 'tenth_percentile')} for the 10th percentile; above 1 is worse. For `city` and "
        f"the flows among Utah's towns, given their later totals, it is {error('observed', 'commuting')}."
    )
    doubt = "`impact` takes its job effect from studies that may share data with these outcomes."
    return [Text(lead, "lead"), Text(rest), Text(doubt, "warning")]


def _draw(canvas: "Canvas", record: pd.DataFrame) -> None:
    from matplotlib.lines import Line2D

    groups = [(MEASURES[str(name)], rows) for name, rows in record.groupby("measure", sort=False)]
    for left, column in ((0.21, groups[:3]), (0.682, groups[3:])):
        rows = [own["test"].nunique() for _, own in column]
        grid = canvas.add_gridspec(
            len(column), height_ratios=rows, left=left, right=left + 0.29, top=0.86, bottom=0.05, hspace=0.62
        )
        for place, (title, own) in enumerate(column):
            axes = canvas.add_subplot(grid[place])
            axes.set_title(title, fontsize=9.5)
            _draw_measure(axes, own)

    def key(label: str, marker: str, colour: str, **style: Any) -> Line2D:
        return Line2D([], [], marker=marker, color=colour, ls="", ms=8, label=label, **style)

    keys = [
        Line2D([], [], marker="|", mec=INK, mew=2, ms=11, color=GRID, lw=9, label="Outcome", solid_capstyle="butt"),
        *(key(verdict.capitalize(), mark, MUTED, **_fill(verdict)) for verdict, mark in MARKS.items()),
        *(key(METHODS[name], "s", DRAWN[name][0]) for name in ("impact", "city", "pooled", "fitted")),
    ]
    canvas.legend(handles=keys, loc="upper center", ncols=len(keys), columnspacing=1.1, handletextpad=0.4)


def _fill(verdict: str) -> dict[str, Any]:
    return {"mfc": "none"} if verdict == "inconclusive" else {"mew": 0}


def _draw_measure(axes: "Axes", rows: pd.DataFrame) -> None:
    tests = rows.drop_duplicates("test").reset_index(drop=True)
    axes.barh(tests.index, tests["upper"] - tests["lower"], 0.72, tests["lower"], color=GRID)
    axes.vlines(tests["outcome"], tests.index - 0.36, tests.index + 0.36, color=INK, lw=2)
    axes.axvline(0, color=MUTED, lw=0.7, ls=":")
    for row in rows[rows["method"].isin(DRAWN)].itertuples():
        colour, shift = DRAWN[row.method]
        height = np.flatnonzero(tests["test"] == row.test)[0] + shift
        size = 10 if row.verdict == "miss" else 7.5
        axes.plot(row.forecast, height, MARKS[row.verdict], color=colour, ms=size, **_fill(row.verdict))
    axes.use_sticky_edges = False
    axes.set_yticks(tests.index, tests["title"])
    axes.set_ylim(len(tests) - 0.4, -0.6)
    axes.tick_params(axis="y", length=0, labelcolor=INK)
    axes.tick_params(labelsize=8.5)
    axes.spines["left"].set_visible(False)
