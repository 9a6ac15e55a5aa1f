"""The figures of a skills study."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spatialmw.report.document import Figure
from spatialmw.report.figures import COLOURS, MUTED

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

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
