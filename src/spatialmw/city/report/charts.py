"""A city scenario's figures."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spatialmw.city.report.view import View
from spatialmw.report import formats
from spatialmw.report.document import Figure
from spatialmw.report.figures import COLOURS, INK, MUTED
from spatialmw.report.geometry import REST
from spatialmw.report.maps import draw_maps

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

OUTCOMES = {
    "employment": "Jobs",
    "job_seekers": "Job seekers",
    "in_commuters": "In-commuters",
    "residents": "Residents",
}
PARAMETERS = {
    "bite": "Bite",
    "epsilon": "Mobility ε",
    "scale_elasticity": "Scale elasticity ζ",
    "benefits": "Benefits ×",
}


def map_figure(view: View, footprint: pd.DataFrame | None, outlines: pd.Series | None = None) -> Figure:
    locations = view.by_location.assign(size=view.by_location["jobs"])
    panels = {
        f"{view.adjective}jobs".capitalize(): locations["employment_percent"].to_numpy(),
        "Rents": locations["rent_percent"].to_numpy(),
    }
    drawn = "Circles are sized by jobs"
    if outlines is not None and locations["id"].str.removesuffix(REST).isin(outlines.index).all():
        drawn = "Borders are the boundary files'"
    elif footprint is not None and not footprint.empty:
        drawn = "Areas are traced from block points"
    outline = "; the treated area is outlined" if view.area == "treated" else ""
    draw = partial(draw_maps, locations=locations, panels=panels, footprint=footprint, outlines=outlines)
    return Figure(f"{view.prefix}map", f"Where jobs and rents change. {drawn}{outline}", draw, height=4.8)


def years_figure(estimates: pd.DataFrame) -> Figure:
    """`estimates` has zone, year, estimate, lower and upper."""

    def draw(canvas: "Canvas") -> None:
        axes = canvas.add_axes((0.08, 0.12, 0.88, 0.8))
        for zone, own in estimates.groupby("zone"):
            (line,) = axes.plot(own["year"], own["estimate"], "o-", markersize=3, label=zone)
            axes.fill_between(own["year"], own["lower"], own["upper"], color=line.get_color(), alpha=0.2, linewidth=0)
        axes.set(title="Mobility ε")
        axes.locator_params(axis="x", integer=True)
        if estimates["zone"].nunique() > 1:
            axes.legend()

    return Figure("epsilon_over_time", "ε from each year alone, with 95% intervals", draw, height=3.2)


def channels_figure(view: View) -> Figure:
    tables = view.results.tables

    def draw(canvas: "Canvas") -> None:
        if "decomposition" in tables:
            _decomposition(canvas.add_axes((0.125, 0.25, 0.35, 0.65)), tables["decomposition"])
        _by_size(canvas.add_axes((0.585, 0.25, 0.395, 0.65)), tables["by_size"])

    caption = f"Low-wage elasticities to the minimum wage in {view.area_name}"
    return Figure(f"{view.prefix}elasticities", caption, draw, height=3.6)


def _decomposition(axes: "Axes", table: pd.DataFrame) -> None:
    rows = -np.arange(len(table))
    for offset, effect, colour in zip((0.24, 0, -0.24), ("wage", "employment", "rent"), COLOURS, strict=False):
        axes.barh(rows + offset, table[effect], 0.23, color=colour, label=effect.capitalize())
    axes.plot(table["total"], rows, "D", color=INK, markersize=5, label="Total")
    axes.axvline(0, color=MUTED, linewidth=0.8)
    axes.set_yticks(rows, table["outcome"].map(OUTCOMES))
    axes.locator_params(axis="x", nbins=5)
    axes.set_title("The three effects of a small rise")
    axes.legend(loc="upper center", bbox_to_anchor=(0.4, -0.19), ncols=4, columnspacing=1, handlelength=1)


def _by_size(axes: "Axes", table: pd.DataFrame) -> None:
    for (outcome, label), colour, marker in zip(OUTCOMES.items(), (INK, *COLOURS[2:]), "osD^", strict=True):
        axes.plot(table["percent"], table[outcome], marker=marker, markersize=3.5, color=colour, label=label)
    axes.axhline(0, color=MUTED, linewidth=0.8)
    axes.locator_params(nbins=5)
    unsolved = table.loc[table["status"] != "solved", "percent"]
    missing = f" (no equilibrium found at {unsolved.min():g}%)" if len(unsolved) else ""
    axes.set_title(f"By size{missing}" if missing else "By the size of the rise")
    axes.set_xlabel("Rise in the minimum wage, %")
    axes.legend(loc="upper center", bbox_to_anchor=(0.42, -0.19), ncols=4, columnspacing=0.8, handlelength=1)


def sensitivity_figure(view: View) -> Figure:
    runs = view.sensitivity
    parameters = [name for name in PARAMETERS if name in set(runs["parameter"])]

    def draw(canvas: "Canvas") -> None:
        """One row of bars on one scale, so that the assumptions can be compared by eye."""
        axes = canvas.add_axes((0.09, 0.22, 0.9, 0.73))
        x = np.arange(len(runs)) + runs["parameter"].map(parameters.index).to_numpy()
        bars = axes.bar(x, runs["jobs_change"].fillna(0), 0.8, color=np.where(runs["chosen"], COLOURS[1], COLOURS[0]))
        labels = [
            formats.signed_count(run.jobs_change) if pd.notna(run.jobs_change) else "" for run in runs.itertuples()
        ]
        axes.bar_label(bars, labels, fontsize=6.5, padding=2)
        for at, status in zip(x, runs["status"], strict=True):
            if status != "solved":
                axes.text(
                    at,
                    0.5,
                    status,
                    transform=axes.get_xaxis_transform(),
                    rotation=90,
                    ha="center",
                    va="center",
                    color=MUTED,
                )
        for name in parameters:
            middle = x[runs["parameter"] == name].mean()
            axes.text(middle, -0.2, PARAMETERS[name], transform=axes.get_xaxis_transform(), ha="center")
        axes.set_xticks(
            x, [formats.setting(round(value, 2 if value < 2 else 1)) for value in runs["value"]], fontsize=9
        )
        axes.yaxis.set_major_formatter(
            lambda value, _: formats.count(value) if value % 1 == 0 else formats.setting(value)
        )
        axes.axhline(0, color=MUTED, linewidth=0.8)
        axes.locator_params(axis="y", nbins=5)
        axes.margins(x=0.01, y=0.1)

    caption = f"Change in {view.adjective}jobs in {view.area_name} under other assumptions. Orange is the value used"
    return Figure(f"{view.prefix}sensitivity", caption, draw, height=3.1)
