"""The regional figures."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spatialmw.regional.report.words import DESIGN_LABELS, employment_rows, employment_unit, main_rows, outcome_label
from spatialmw.report.document import Figure
from spatialmw.report.figures import COLOURS, INK, MUTED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

MOST_RANKED = 12


def answer_figure(panels: Mapping[str, pd.DataFrame]) -> Figure:
    """The main designs' effects on employment, from each panel's estimates by its title."""
    mains = {title: main_rows(estimates) for title, estimates in panels.items()}
    height = 1.0 + sum(0.45 + 0.25 * len(rows) for rows in mains.values())

    def draw(canvas: "Canvas") -> None:
        grid = canvas.subplots(len(mains), squeeze=False, sharex=True, height_ratios=list(map(len, mains.values())))
        canvas.subplots_adjust(0.3, 0.85 / height, 0.97, 1 - 0.35 / height, hspace=0.55)
        for axes, (title, rows) in zip(grid[:, 0], mains.items(), strict=True):
            _intervals(axes, rows)
            axes.set_title(title[0].upper() + title[1:])
        units = dict.fromkeys(employment_unit(rows["outcome"].iloc[0]) for rows in mains.values())
        axes.set_xlabel(" or ".join(units).capitalize())
        named = {
            label: handle
            for each in canvas.axes
            for handle, label in zip(*each.get_legend_handles_labels(), strict=True)
        }
        canvas.legend(named.values(), named, loc="lower center", ncols=3)

    return Figure("regional_answer", "The effect on employment, with 95% intervals", draw, height)


def _intervals(axes: "Axes", rows: pd.DataFrame) -> None:
    places, split = -np.arange(len(rows)), "paper_estimate" in rows
    kinds = [("", 0.15, INK, "Split sample"), ("paper_", -0.15, MUTED, "Paper's estimator")]
    for prefix, shift, colour, label in kinds if split else [("", 0, INK, "Estimate")]:
        middle, upper = (100 * rows[prefix + name] for name in ("estimate", "upper"))
        style = {"color": colour, "markerfacecolor": "white" if prefix else colour, "markersize": 4, "linewidth": 1}
        axes.errorbar(middle, places + shift, xerr=upper - middle, fmt="o", label=label, **style)  # type: ignore[arg-type]
    if "truth" in rows:
        axes.axvline(100 * rows["truth"].iloc[0], color=COLOURS[1], linestyle="--", label="True effect")
    axes.axvline(0, color=MUTED, linewidth=0.8)
    axes.set_yticks(places, rows["design"].map(DESIGN_LABELS), color=INK, fontsize=9)
    axes.set_ylim(0.4 - len(rows), 0.6)


def designs_figure(prefix: str, estimates: pd.DataFrame, bias: pd.DataFrame | None) -> Figure:
    rows = employment_rows(estimates)
    height, places = 1.4 + 0.24 * len(rows), pd.Series(-np.arange(len(rows)), rows["design"])

    def draw(canvas: "Canvas") -> None:
        bottom, tall = 0.95 / height, 1 - 1.3 / height
        left = canvas.add_axes((0.41, bottom, 0.56 if bias is None else 0.27, tall))
        _intervals(left, rows)
        left.legend(loc="upper center", bbox_to_anchor=(0, -0.45 / (height - 1.3)), ncols=2)
        left.set_title("Estimate and 95% interval")
        if bias is not None:
            right = canvas.add_axes((0.71, bottom, 0.27, tall))
            for index, (markdown, own) in enumerate(employment_rows(bias).groupby("markdown", sort=False)):
                style = {"color": COLOURS[index % len(COLOURS)], "markersize": 4, "label": f"m = {markdown:g}"}
                right.plot(100 * own["bias"], places[own["design"]], "osD^v"[index % 5], **style)  # type: ignore[arg-type]
            right.set_title("Bias in the calibrated model")
            right.set_yticks(places, [""] * len(places))
            anchor = (0.45, -0.45 / (height - 1.3))
            right.legend(loc="upper center", bbox_to_anchor=anchor, ncols=3, columnspacing=0.4, handletextpad=0)
        for axes in canvas.axes:
            axes.axvline(0, color=MUTED, linewidth=0.8)
            axes.set(xlabel=employment_unit(rows["outcome"].iloc[0]).capitalize(), ylim=(0.4 - len(rows), 0.6))
            axes.grid(axis="y")

    return Figure(f"{prefix}designs", "The effect on employment under each design", draw, height)


def event_figure(prefix: str, events: pd.DataFrame, before: int) -> Figure:
    def draw(canvas: "Canvas") -> None:
        groups = events.groupby("outcome", sort=False)
        canvas.subplots_adjust(left=0.07, right=0.98, bottom=0.2, top=0.88, wspace=0.4)
        for axes, (outcome, own) in zip(canvas.subplots(1, len(groups)), groups, strict=True):
            reach = 100 * (own["upper"] - own["estimate"])
            axes.errorbar(own["year"], 100 * own["estimate"], reach, fmt="o", color=COLOURS[0], markersize=4)
            axes.plot(before, 0, "o", color=COLOURS[0], markersize=4, markerfacecolor="white")
            axes.axhline(0, color=MUTED, linewidth=0.8)
            axes.axvline(before + 0.5, color=MUTED, linestyle=":")
            axes.locator_params(axis="x", integer=True, nbins=3)
            axes.set_title(outcome_label(outcome))

    caption = f"The effect of the mean fraction affected in each year, against {before}, times 100"
    return Figure(f"{prefix}event_study", caption, draw, 2.5)


def history_figure(prefix: str, years: pd.DataFrame) -> Figure:
    """The paper's Figures 4 and A1."""
    real = years["real_minimum"].notna().all()
    levels = {"Real" if real else "Nominal": years["real_minimum" if real else "minimum_wage"]}
    levels["Over the median wage"] = years["kaitz"]
    shares = {"Below it": years["below_minimum"], "Up to it": years["below_minimum"] + years["at_minimum"]}
    shares["Below it after a rise"] = years["fraction_affected"]

    def draw(canvas: "Canvas") -> None:
        left, right = canvas.subplots(1, 2)
        canvas.subplots_adjust(0.08, 0.18, 0.98, 0.88, wspace=0.2)
        logs = {label: np.log(values / values.iloc[0]) for label, values in levels.items()}
        for axes, title, lines in (
            (left, "The minimum's growth, log points", logs),
            (right, "% of workers paid", shares),
        ):
            for (label, values), colour, marker in zip(lines.items(), COLOURS, "osD", strict=False):
                if values.notna().any():
                    axes.plot(years["year"], 100 * values, marker=marker, markersize=3, color=colour, label=label)
            axes.set_title(title)
            axes.locator_params(axis="x", integer=True, nbins=5)
            axes.legend()

    return Figure(f"{prefix}history", "The minimum over time: means of regions, weighted by jobs", draw, 2.8)


def experiment_figure(name: str, table: pd.DataFrame) -> Figure:
    def draw(canvas: "Canvas") -> None:
        axes = canvas.add_axes((0.1, 0.16, 0.5, 0.8))
        axes.axline((0, 0), slope=1, color=MUTED, linewidth=0.8)
        for index, (design, own) in enumerate(table.groupby("design", sort=False)):
            colour, marker = COLOURS[index % len(COLOURS)], "osD^v"[index % 5]
            axes.plot(own["truth"], own["estimate"], marker, color=colour, label=DESIGN_LABELS[design])
        axes.set(xlabel="True effect", ylabel="Mean estimate")
        axes.locator_params(nbins=5)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=8)

    return Figure(f"regional_experiment_{name}_bias", "Each outcome's estimate against the truth", draw, 3.0)


def bite_figure(prefix: str, regions: pd.DataFrame) -> Figure:
    ranked = regions.sort_values("kaitz").tail(MOST_RANKED)
    height = 1.0 + 0.2 * len(ranked)

    def draw(canvas: "Canvas") -> None:
        canvas.subplots_adjust(left=0.27, right=0.98, bottom=0.5 / height, top=1 - 0.35 / height, wspace=0.08)
        titles = {"kaitz": "Minimum as % of the median wage", "fraction_affected": "% of workers affected"}
        for axes, (column, title) in zip(canvas.subplots(1, 2, sharey=True), titles.items(), strict=True):
            axes.barh(range(len(ranked)), 100 * ranked[column], color=COLOURS[0])
            axes.set_yticks(range(len(ranked)), ranked["name"].str[:32], color=INK, fontsize=9)
            axes.set(title=title, ylim=(-0.6, len(ranked) - 0.4))
            axes.grid(axis="x")

    scope = "by region" if len(ranked) == len(regions) else f"in the {len(ranked)} regions where it is hardest"
    return Figure(f"{prefix}bite_ranked", f"The minimum's bite {scope}", draw, height)


def published_figure(cells: pd.DataFrame, shares: pd.DataFrame) -> Figure:
    def draw(canvas: "Canvas") -> None:
        panels = {"Cells of the simulation tables": cells, "Shares of processes with a bias": shares}
        panels = {title: own for title, own in panels.items() if len(own)}
        canvas.subplots_adjust(left=0.08, right=0.98, bottom=0.17, top=0.9, wspace=0.25)
        for axes, (title, own) in zip(canvas.subplots(1, len(panels), squeeze=False)[0], panels.items(), strict=True):
            axes.axline((0, 0), slope=1, color=MUTED, linewidth=0.8)
            axes.plot(own["published"], own["ours"], "o", color=COLOURS[0], markersize=3.5, alpha=0.6)
            axes.set(title=title, xlabel="Published", ylabel="Ours")

    return Figure("regional_published", "Our simulations against Haanwinckel's", draw, 3.2)
