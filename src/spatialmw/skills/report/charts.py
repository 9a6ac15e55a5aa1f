"""The figures of a skills study."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spatialmw.report import formats
from spatialmw.report.document import Figure
from spatialmw.report.figures import COLOURS, INK, MUTED

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

SCALINGS = {"margin": "The part lost on the way, scaled", "factor": "The whole cost, scaled"}
PAPER_SHARE = 16.5  # percent, in Table 7
ATLAS = {
    "premium": "Skill premium",
    "remoteness": "Remoteness",
    "productivity": "Base productivity",
    "high_amenity": "Amenity, high skill",
    "skill_bias": "Skill bias of technology",
    "relative_amenity": "Amenity, high over low skill",
}


def _areas(size: pd.Series, largest: float) -> pd.Series:
    return 6 + largest * size / size.max()


def path_figure(path: pd.DataFrame, places: pd.DataFrame, fundamentals: pd.DataFrame) -> Figure:
    def draw(canvas: "Canvas") -> None:
        welfare, spread, growth = canvas.subplots(1, 3)
        canvas.subplots_adjust(left=0.07, right=0.98, bottom=0.2, top=0.9, wspace=0.3)
        for group, colour in zip(("high", "low"), COLOURS, strict=False):
            welfare.plot(path["times"], 100 * (path[f"{group}_welfare"] - 1), color=colour, label=f"{group} skill")
        welfare.legend()
        welfare.set(title="Welfare, % change", xlabel="Multiple of trade costs")
        spread.plot(path["times"], 100 * (path["herfindahl"] / path["herfindahl"].iloc[0] - 1), color=COLOURS[2])
        spread.set(title="Herfindahl index, % change", xlabel="Multiple of trade costs")
        log_size, log_price = np.log(places["size"]), np.log(fundamentals["goods_price"])
        design = np.column_stack([np.ones(len(places)), log_price])
        excess = log_size - design @ np.linalg.lstsq(design, log_size)[0]
        growth.scatter(excess, places["population"], _areas(places["size"], 200), COLOURS[0], alpha=0.4, linewidths=0)
        growth.set(title="Workers at the end, % change", xlabel="Log size, given the price of goods")
        for axes in (welfare, spread, growth):
            axes.grid(axis="y")

    return Figure("skills_path", "Higher trade costs between all places, and who grows under them", draw, 3.2)


def growth_figure(places: pd.DataFrame) -> Figure:
    def draw(canvas: "Canvas") -> None:
        axes = canvas.add_axes((0.08, 0.17, 0.9, 0.74))
        axes.scatter(places["size"], places["population"], 20, np.where(places["treated"], COLOURS[1], COLOURS[0]))
        axes.set(title="Workers, % change", xlabel="Workers before", xscale="log")

    return Figure("population", "Where workers move. Shocked places are orange.", draw)


def geography_figure(shares: pd.DataFrame, paper: bool) -> Figure:
    def draw(canvas: "Canvas") -> None:
        axes = canvas.add_axes((0.06, 0.18, 0.92, 0.72))
        for (scale, label), colour in zip(SCALINGS.items(), COLOURS, strict=False):
            rows = shares[shares["scale"] == scale]
            axes.plot(rows["mean_cost"], 100 * rows["share"], "o-", color=colour, label=label)
        used = shares[shares["times"] == 1].iloc[0]
        axes.plot(used["mean_cost"], 100 * used["share"], "o", color=INK, markersize=9, label="The costs in use")
        if paper:
            axes.axhline(PAPER_SHARE, color=MUTED, linestyle="--", linewidth=1, label="The paper, on its own data")
        axes.set(title="Geography's share, %", xlabel="Mean iceberg cost between places")
        axes.legend()

    caption = "Geography's share of the variation in the skill premium, under other trade costs"
    return Figure("skills_geography", caption, draw, 3.0)


def instrument_figure(checks: pd.DataFrame) -> Figure:
    measures = checks.drop(columns=["id", "industry_instrument"])
    across = measures.shape[1] if measures.shape[1] <= 5 else 3
    down = -(-measures.shape[1] // across)

    def draw(canvas: "Canvas") -> None:
        canvas.subplots_adjust(0.08, 0.25 / down, 0.98, 1 - 0.12 / down, wspace=0.1, hspace=0.6)
        panels = canvas.subplots(down, across, sharey=True, squeeze=False)
        for axes, (name, values) in zip(panels.flat, measures.items(), strict=True):
            axes.plot(values, checks["industry_instrument"], ".", color=COLOURS[0], alpha=0.5, markeredgewidth=0)
            title = f"r = {formats.decimal(values.corr(checks['industry_instrument']))}"
            axes.set(title=title, xlabel=name.replace("_", " ").capitalize())
            axes.locator_params(nbins=3)
        panels[0, 0].set_ylabel("Industry instrument")

    caption = "The instrument for θ against measures of amenity. It is credible where they are unrelated."
    return Figure("skills_instrument", caption, draw, 2.4 * down)


def atlas_figure(places: pd.DataFrame, fundamentals: pd.DataFrame) -> Figure:
    def draw(canvas: "Canvas") -> None:
        frame = fundamentals.assign(relative_amenity=fundamentals["high_amenity"] / fundamentals["low_amenity"])
        order = places.sort_values("size", ascending=False)
        canvas.subplots_adjust(left=0.02, right=0.95, bottom=0.04, top=0.95, wspace=0.12, hspace=0.2)
        for axes, (column, title) in zip(canvas.subplots(3, 2).flat, ATLAS.items(), strict=True):
            values = frame[column][order.index]
            dots = axes.scatter(order["lon"], order["lat"], 8 + _areas(order["size"], 220), values, cmap="YlGnBu")
            dots.set(edgecolor=MUTED, linewidth=0.3, clim=tuple(values.quantile([0.02, 0.98])))
            axes.set(title=title, aspect=1 / np.cos(np.radians(order["lat"].mean())))
            axes.set_axis_off()
            canvas.colorbar(dots, axes.inset_axes((1.02, 0.1, 0.025, 0.8))).ax.tick_params(labelsize=8, length=2)

    caption = "The data (top) and the fundamentals behind them, whose average is 1. Circles are sized by workers."
    return Figure("skills_atlas", caption, draw, 7.2)
