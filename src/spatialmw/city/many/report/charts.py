"""The many-city study's figures, after the paper's figures 7 to 13 and H.6 to H.8."""

import textwrap
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spatialmw.report.document import Figure
from spatialmw.report.figures import COLOURS, GRID, INK, MUTED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

METHODS = {"likelihood": "Maximum likelihood", "gmm": "GMM"}
OUTCOMES = {"job_seekers": "Job seekers", "in_commuters": "In-commuters", "residents": "Residents"}
MOST_LABELS = 8
NAMES_WIDTH = 0.3  # of the figure


def baseline_figure(areas: pd.DataFrame) -> Figure:
    labels = {
        "minimum_wage": "Minimum wage, $ an hour",
        "commuter_share": "In-commuters, % of low-wage jobs",
        "employment_probability": "Chance of a low-wage job, %",
        "low_share": "Low-wage jobs, % of all",
    }
    shown = areas.reindex(columns=list(labels)) * [1, 100, 100, 100]
    panels = [
        ("minimum_wage", "commuter_share"),
        ("commuter_share", "employment_probability"),
        ("low_share", "commuter_share"),
        ("minimum_wage", "low_share"),
    ]
    rows = 1 if shown["low_share"].std() < 1e-6 else 2  # flows that were split by assumed shares show nothing there

    def draw(canvas: "Canvas") -> None:
        for place, (x, y) in enumerate(panels[: 2 * rows]):
            bottom = (0.2 + 0.98 * (rows - 1 - place // 2)) / rows
            axes = canvas.add_axes((0.08 + 0.5 * (place % 2), bottom, 0.4, 0.68 / rows))
            _scatter(axes, shown[x], shown[y], areas["name"])
            axes.set(title=labels[y], xlabel=labels[x])

    return Figure("cities_baseline", "The treated areas before the rise", draw, height=3 * rows)


def zones_figure(locations: pd.DataFrame) -> Figure:
    """`locations` has zone, lat, lon, treated and minimum_wage."""

    def draw(canvas: "Canvas") -> None:
        axes, treated = canvas.add_axes((0.07, 0.1, 0.9, 0.86)), locations[locations["treated"]]
        for _, zone in locations.groupby("zone"):
            hub = zone.loc[zone["treated"].idxmax()]
            spokes = [[np.full(len(zone), hub[name]), zone[name]] for name in ("lon", "lat")]
            axes.plot(*spokes, ".-", color=COLOURS[4], linewidth=0.5, markersize=3, zorder=1)
        dots = axes.scatter(treated["lon"], treated["lat"], 45, treated["minimum_wage"], edgecolors=INK, linewidths=0.5)
        axes.set(xlabel="Longitude", ylabel="Latitude")
        axes.set_aspect(1 / np.cos(np.radians(locations["lat"].mean())), adjustable="datalim")
        canvas.colorbar(dots, label="Minimum wage before the rise, $", shrink=0.6)

    return Figure("cities_zones", "The treated areas, each joined to the rest of its commuting zone", draw, height=4.8)


def epsilon_figure(epsilon: pd.DataFrame, truth: float | None) -> Figure:
    found = epsilon.dropna(subset="estimate")
    zones = found.sort_values(["method", "estimate"], ascending=[False, True]).drop_duplicates("zone")
    both = found["method"].nunique() > 1
    height = 1.5 + 0.28 * len(zones)

    def draw(canvas: "Canvas") -> None:
        axes = canvas.add_axes((NAMES_WIDTH, 0.6 / height, 0.97 - NAMES_WIDTH, 1 - 1.0 / height))
        for (method, label), colour, offset in zip(METHODS.items(), COLOURS, (0.14 * both, -0.14), strict=False):
            if len(own := found[found["method"] == method]):
                rows = pd.Index(zones["zone"]).get_indexer(own["zone"]) + offset
                axes.hlines(rows, own["lower"], own["upper"], color=colour)
                axes.plot(own["estimate"], rows, "o", color=colour, markersize=4.5, label=label)
        if truth is not None:
            axes.axvline(truth, color=INK, linestyle="--", linewidth=0.8, label="Truth")
        # One loose interval would otherwise squeeze all the others into a line.
        low, high = axes.get_xlim()
        axes.set_xlim(max(low, min(0, 1.1 * found["estimate"].min())), min(high, 2 * found["estimate"].abs().max()))
        _name_rows(axes, zones["name"])
        axes.set_xlabel("ε")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3)

    return Figure("cities_epsilon", "Mobility ε in each commuting zone, with 95% intervals", draw, height)


def elasticities_figure(low: pd.DataFrame, percent: float) -> Figure:
    ordered = low.sort_values("job_seekers")
    height = 1.4 + 0.22 * len(ordered)

    def draw(canvas: "Canvas") -> None:
        width = (1 - NAMES_WIDTH) / len(OUTCOMES)
        for index, (outcome, label) in enumerate(OUTCOMES.items()):
            axes = canvas.add_axes((NAMES_WIDTH + index * width, 0.55 / height, width - 0.035, 1 - 0.9 / height))
            values = ordered[outcome]
            axes.barh(np.arange(len(values)), values.fillna(0), 0.6, color=np.where(values < 0, COLOURS[1], COLOURS[0]))
            axes.axvline(0, color=MUTED, linewidth=0.8)
            _name_rows(axes, ordered["name"])
            axes.use_sticky_edges = False
            axes.tick_params(labelleft=index == 0)
            axes.locator_params(axis="x", nbins=3)
            axes.set_title(label)

    return Figure("cities_elasticities", f"Low-wage elasticities to a rise of {percent:g}%", draw, height)


def mobility_figure(low: pd.DataFrame, percent: float) -> Figure:
    def draw(canvas: "Canvas") -> None:
        for axes, outcome in zip(_two_panels(canvas), ("in_commuters", "residents"), strict=True):
            _scatter(axes, low["epsilon"], low[outcome], low["name"])
            axes.axhline(0, color=MUTED, linewidth=0.8)
            axes.set(title=OUTCOMES[outcome], xlabel="The zone's ε")

    return Figure("cities_mobility", f"Low-wage elasticities to a rise of {percent:g}%, against ε", draw, height=3.2)


def size_figure(low: pd.DataFrame) -> Figure:
    by_area = low.pivot(index="percent", columns="area", values="in_commuters")

    def draw(canvas: "Canvas") -> None:
        axes = canvas.add_axes((0.09, 0.19, 0.88, 0.7))
        lines = axes.plot(by_area.index, by_area, "o-", color=COLOURS[4], markersize=3, linewidth=0.7)
        lines[0].set_label("Each treated area")
        if len(always := by_area.dropna(axis=1).columns):
            label = f"Mean of the {len(always)} solved at every size"
            axes.plot(by_area.index, by_area[always].mean(axis=1), "D-", color=COLOURS[0], linewidth=2, label=label)
        axes.axhline(0, color=MUTED, linewidth=0.8)
        axes.set_xticks(by_area.index)
        axes.set_xlabel("Rise in the minimum wage, %")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)

    return Figure("cities_by_size", "The elasticity of low-wage in-commuters, by the size of the rise", draw, height=3)


def _two_panels(canvas: "Canvas") -> list["Axes"]:
    return [canvas.add_axes((left, 0.2, 0.4, 0.68)) for left in (0.08, 0.58)]


def _scatter(axes: "Axes", x: pd.Series, y: pd.Series, names: pd.Series) -> None:
    axes.plot(x, y, "o", color=COLOURS[0], markersize=5)
    axes.margins(0.18)
    axes.locator_params(nbins=5)
    if len(names) <= MOST_LABELS:
        # Neighbours along the x axis are labelled above and below in turn.
        for name, at, rank in zip(names, zip(x, y, strict=True), x.rank(method="first"), strict=True):
            short = name.split(",")[0].removesuffix(" County")
            axes.annotate(
                short, at, (0, 5 if rank % 2 else -12), textcoords="offset points", ha="center", fontsize=8, color=MUTED
            )


def _name_rows(axes: "Axes", names: pd.Series) -> None:
    axes.set_yticks(np.arange(len(names)), [textwrap.shorten(name, 40, placeholder="…") for name in names], fontsize=9)
    axes.set_ylim(-0.6, len(names) - 0.4)
    axes.tick_params(axis="y", length=0, labelcolor=INK)
    axes.grid(axis="y", color=GRID, linewidth=0.5)
