"""The careers part's figures."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spatialmw.careers.report.tables import EXPERIMENTS
from spatialmw.careers.settings import SIZES
from spatialmw.report.document import Figure
from spatialmw.report.figures import COLOURS, INK, MUTED

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

DOLLAR = np.log(100)  # the model's wages are log cents


def premia_figure(name: str, caption: str, table: pd.DataFrame) -> Figure:
    def draw(canvas: "Canvas") -> None:
        panels = canvas.subplots(1, 2, sharex=True, sharey=True)
        canvas.subplots_adjust(0.25, 0.25, 0.98, 0.91, wspace=0.08)
        for axes, size in zip(panels, SIZES[1:], strict=True):
            for offset, mobility, colour in zip((0.14, -0.14), ("free", "restricted"), COLOURS, strict=False):
                own = table[(table["size"] == size) & (table["mobility"] == mobility)]
                rows = offset - np.arange(len(own))
                if "premium_lower" in own:
                    axes.hlines(rows, own["premium_lower"], own["premium_upper"], color=colour, linewidth=1.2)
                axes.plot(own["premium"], rows, "o", color=colour, label=f"{mobility.capitalize()} mobility")
                if "truth" in own:
                    axes.plot(own["truth"], rows, "x", color=INK, label="Truth" if offset < 0 else None)
            axes.axvline(0, color=MUTED, linewidth=0.8)
            axes.set_yticks(-np.arange(len(EXPERIMENTS)), EXPERIMENTS.values())
            axes.set(title=f"{size.capitalize()} over small", xlabel="Real wage premium, logs")
        canvas.legend(*panels[0].get_legend_handles_labels(), loc="lower center", ncols=3)

    return Figure(name, caption, draw)


def channels_figure(groups: Mapping[str, pd.DataFrame]) -> Figure:
    """Each group's fall in the large places' premium when a channel is made equal."""

    def draw(canvas: "Canvas") -> None:
        axes, thick = canvas.add_axes((0.3, 0.2, 0.67, 0.76)), 0.7 / len(groups)
        for place, (label, table) in enumerate(groups.items()):
            own = table.query("mobility == 'free' and size == 'large' and experiment != 'baseline'")
            rows = (len(groups) - 1) * thick / 2 - place * thick - np.arange(len(own))
            axes.barh(rows, -100 * own["change"], thick, color=COLOURS[place % len(COLOURS)], label=label)
            if "change_lower" in own:
                axes.hlines(rows, -100 * own["change_upper"], -100 * own["change_lower"], color=INK, linewidth=1)
        axes.set_yticks(-np.arange(len(own)), own["experiment"].map(EXPERIMENTS), color=INK)
        axes.axvline(0, color=MUTED, linewidth=0.8)
        axes.set_xlabel("Fall in the premium, log points")
        axes.grid(axis="y", visible=False)
        if len(groups) > 1:
            axes.legend()

    caption = "How much of the large places' wage premium goes when one channel is made equal"
    return Figure("careers_channels", caption, draw, 2.5)


def gaps_figure(samples: Mapping[str, pd.DataFrame]) -> Figure:
    """`samples` maps a title to the rows of one size's premium."""
    rows = pd.concat([own.assign(title=title) for title, own in samples.items()])
    height = 0.8 + 0.4 * len(rows)

    def draw(canvas: "Canvas") -> None:
        axes, places = canvas.add_axes((0.42, 0.55 / height, 0.55, 1 - 0.65 / height)), -np.arange(len(rows))
        axes.errorbar(rows["estimate"], places, xerr=rows["upper"] - rows["estimate"], fmt="o", color=COLOURS[0])
        labels = rows["title"].str[:48] + "\n" + rows["term"] + ", " + rows["specification"]
        axes.set_yticks(places, labels, color=INK, fontsize=8)
        axes.axvline(0, color=MUTED, linewidth=0.8)
        axes.set(xlabel="Log wage premium", ylim=(0.5 - len(rows), 0.5))

    return Figure("careers_gaps", "Wage premia of the largest places, with 95% intervals", draw, height)


def wages_figure(name: str, caption: str, table: pd.DataFrame, styles: Mapping[str, str]) -> Figure:
    """`styles` maps each column of mean log wages to its line."""

    def draw(canvas: "Canvas") -> None:
        panels = canvas.subplots(1, 3, sharey=True)
        canvas.subplots_adjust(0.08, 0.28, 0.98, 0.9, wspace=0.08)
        for axes, size in zip(panels, SIZES, strict=True):
            own = table[table["size"] == size]
            for (column, style), colour in zip(styles.items(), (INK, COLOURS[0]), strict=True):
                axes.plot(own["experience"], own[column] - DOLLAR, style, color=colour, markersize=4, label=column)
            axes.set(title=size.capitalize(), xlabel="Year of work", xticks=[1, 5, 10, 15])
        panels[0].set_ylabel("Mean log real wage")
        canvas.legend(panels[0].lines, [column.capitalize() for column in styles], loc="lower center", ncols=2)

    return Figure(name, caption, draw, height=3.1)


def profiles_figure(name: str, caption: str, table: pd.DataFrame) -> Figure:
    def draw(canvas: "Canvas") -> None:
        wage, match = canvas.subplots(1, 2)
        canvas.subplots_adjust(0.07, 0.3, 0.98, 0.91, wspace=0.18)
        for (size, kind), own in table.groupby(["size", "type"], sort=False):
            style = {"color": COLOURS[SIZES.index(size)], "linestyle": "-" if kind == "high" else "--"}
            wage.plot(own["experience"], own["without_match"] - DOLLAR, label=f"{size}, {kind} type", **style)
            match.plot(own["experience"], own["match"], **style)
        wage.set(title="Log real wage at a match of zero", xlabel="Year of work", xticks=[1, 5, 10, 15])
        match.set(title="Mean match", xlabel="Year of work", xticks=[1, 5, 10, 15])
        canvas.legend(loc="lower center", ncols=3)

    return Figure(name, caption, draw, height=3.6)
