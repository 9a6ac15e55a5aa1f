"""The figures of the national study. Each function draws on a canvas."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spatialmw.report.figures import COLOURS, MUTED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

Cloud = tuple[str, pd.Series, str, pd.Series]  # the label and values along x, then along y
TAIL = 0.005  # of each density, left outside the frame


def draw_densities(canvas: "Canvas", panels: Mapping[str, Mapping[str, pd.Series]], label: str) -> None:
    """Gaussian kernel densities, with pointwise 95% bands."""
    for axes, (title, curves) in zip(_grid(canvas, len(panels)), panels.items(), strict=True):
        low, high = pd.concat(curves).quantile([TAIL, 1 - TAIL])
        grid = np.linspace(low - 0.15 * (high - low), high + 0.15 * (high - low), 200)
        for colour, (name, values) in zip(COLOURS, curves.items(), strict=False):
            kernel = _kernel(values, grid)
            density, reach = kernel.mean(axis=1), 1.96 * kernel.std(axis=1) / np.sqrt(len(values))
            axes.plot(grid, density, color=colour, label=name)
            axes.fill_between(grid, density - reach, density + reach, color=colour, alpha=0.15, linewidth=0)
        axes.set(title=title, xlabel=label, yticks=[], ylim=(0, 1.2 * axes.get_ylim()[1]))
    canvas.axes[0].legend()


def draw_deviations(canvas: "Canvas", deviations: pd.DataFrame) -> None:
    """For each set of covariates, the density of the error, and its local linear fit on the true elasticity."""
    panels = _grid(canvas, 4)
    errors = _span(deviations["deviation"], TAIL, 150)
    truths = _span(deviations["elasticity"], 0.01, 50)
    for side, (covariates, rows) in enumerate(deviations.groupby("covariates", sort=False)):
        above, below = panels[side], panels[2 + side]
        for colour, (controls, own) in zip(COLOURS, rows.groupby("controls", sort=False), strict=False):
            above.plot(errors, _kernel(own["deviation"], errors).mean(axis=1), color=colour, label=controls)
            weights = np.sqrt(_kernel(own["elasticity"], truths, widen=2))
            fits = [
                np.polyfit(own["elasticity"] - at, own["deviation"], 1, w=w)[1]
                for at, w in zip(truths, weights, strict=True)
            ]
            below.plot(truths, fits, color=colour)
        above.set(title=f"With {covariates} covariates", xlabel="Estimate less true elasticity", yticks=[])
        below.set(xlabel="True elasticity", ylabel="Mean error")
        below.axhline(0, color=MUTED, linewidth=0.6)
    for first in (0, 2):
        limits = [limit for axes in panels[first : first + 2] for limit in axes.get_ylim()]
        for axes in panels[first : first + 2]:
            axes.set_ylim(min(limits), max(limits))
    panels[0].legend(title="Controls", alignment="left")


def draw_clouds(canvas: "Canvas", panels: Mapping[str, Cloud], diagonal: bool = False) -> None:
    """Scatter plots, each with its least-squares line or else the 45° line."""
    for axes, (title, (across, x, up, y)) in zip(_grid(canvas, len(panels)), panels.items(), strict=True):
        axes.plot(x, y, ".", color=COLOURS[0], markersize=3, alpha=min(0.7, 18 / len(x) ** 0.5), mew=0, rasterized=True)
        ends = np.array([x.min(), x.max()])
        if ends[0] < ends[1]:
            axes.plot(ends, ends if diagonal else np.polyval(np.polyfit(x, y, 1), ends), color=COLOURS[1], linewidth=1)
        axes.set(title=title, xlabel=across, ylabel=up)


def draw_bars(canvas: "Canvas", names: pd.Series, percents: pd.Series) -> None:
    axes = canvas.add_axes((0.25, 0.16, 0.7, 0.8))
    axes.barh(range(len(names)), percents, color=COLOURS[0], tick_label=list(names.str[:28]))
    axes.set(xlabel="Percent", ylim=(len(names) - 0.5, -0.5))


def _grid(canvas: "Canvas", count: int) -> list["Axes"]:
    across = count if count <= 3 else 2
    height = canvas.get_figheight()
    spacing = {
        "left": 0.08,
        "right": 0.98,
        "bottom": 0.62 / height,
        "top": 1 - 0.35 / height,
        "wspace": 0.33,
        "hspace": 0.42,
    }
    return list(canvas.subplots(-(-count // across), across, squeeze=False, gridspec_kw=spacing).flat)


def _span(values: pd.Series, tail: float, points: int) -> np.ndarray:
    return np.linspace(values.quantile(tail), values.quantile(1 - tail), points)


def _kernel(values: pd.Series, grid: np.ndarray, widen: float = 1) -> np.ndarray:
    """[grid point, value], with Silverman's bandwidth."""
    spread = min(values.std(), (values.quantile(0.75) - values.quantile(0.25)) / 1.34)
    width = widen * 0.9 * (spread if spread > 0 else 1e-3) * len(values) ** -0.2
    return np.exp(-0.5 * ((grid[:, None] - values.to_numpy()) / width) ** 2) / (width * np.sqrt(2 * np.pi)) + 1e-30
