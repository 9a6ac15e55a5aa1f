"""Maps of a change by location: as areas where each location's points are known, else as circles."""

import textwrap
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spatialmw.numerics.arrays import Floats, Ints
from spatialmw.report import formats
from spatialmw.report.figures import GRID, INK, MUTED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

RASTER_CELLS = 420
MOST_LABELS = 12
LABEL_WIDTH = 15


def draw_maps(
    canvas: "Canvas", locations: pd.DataFrame, panels: Mapping[str, Floats], footprint: pd.DataFrame | None = None
) -> None:
    """One map for each of `panels`, in percent. `locations` has id, name, lat, lon, size and treated."""
    from matplotlib import colormaps

    squeeze = np.cos(np.radians(locations["lat"].mean()))
    x, y = locations["lon"].to_numpy() * squeeze, locations["lat"].to_numpy()
    raster = None if footprint is None or footprint.empty else _rasterise(footprint, pd.Index(locations["id"]), squeeze)
    treated = locations["treated"].to_numpy() & ~locations["treated"].all()
    palette = colormaps["RdBu"].with_extremes(bad=GRID)
    width = 1 / len(panels)
    for index, (title, values) in enumerate(panels.items()):
        axes = canvas.add_axes(((index + 0.22) * width, 0.13, 0.56 * width, 0.8))
        reach = max(np.nanmax(np.abs(values), initial=0), 0.01)
        colours = palette(0.5 + 0.4 * values / reach)
        if raster is None:
            area = 12 + 600 / np.sqrt(max(1, len(x) / 8)) * locations["size"] / locations["size"].max()
            edges = np.where(treated, INK, MUTED)
            axes.scatter(
                x, y, area, colours, edgecolors=edges.tolist(), linewidths=np.where(treated, 2.0, 0.5).tolist()
            )
            axes.margins(0.16)
        else:
            _paint(axes, *raster, colours, treated)
        axes.set_aspect("equal", adjustable="datalim")
        axes.set_axis_off()
        canvas.text(index * width + 0.02, 0.955, title, fontsize=10.5)
        _label(axes, x, y, locations, values)
        _legend(canvas, (index + 0.25) * width, width / 2, palette(np.linspace(0.1, 0.9, 64)), reach)


def _rasterise(footprint: pd.DataFrame, ids: pd.Index, squeeze: float) -> tuple[Ints, tuple[float, ...]]:
    """Each cell takes the location of the nearest point, or -1 outside the cloud of points."""
    from scipy.ndimage import binary_fill_holes
    from scipy.spatial import KDTree

    points = np.column_stack([footprint["lon"] * squeeze, footprint["lat"]])
    tree = KDTree(points)
    span = max(np.ptp(points, axis=0).max(), 0.01)
    gaps = tree.query(points, k=2)[0][:, 1].clip(max=span)
    reach = np.clip(np.quantile(gaps, 0.998), span / 150, span / 12)
    low, high = points.min(axis=0) - 2 * reach, points.max(axis=0) + 2 * reach
    ticks = (np.arange(start, stop, span / RASTER_CELLS) for start, stop in zip(low, high, strict=True))
    distance, nearest = tree.query(np.stack(np.meshgrid(*ticks), axis=-1))
    owner = np.where(binary_fill_holes(distance < reach), ids.get_indexer(footprint["id"])[nearest], -1)
    return owner, (low[0], high[0], low[1], high[1])


def _paint(axes: "Axes", owner: Ints, extent: tuple[float, ...], colours: Floats, treated: np.ndarray) -> None:
    def edges(cells: np.ndarray) -> np.ndarray:
        return (cells != np.roll(cells, 1, axis=0)) | (cells != np.roll(cells, 1, axis=1))

    image = np.vstack([colours, np.ones(4)])[owner]
    image[edges(owner)] = (0.55, 0.58, 0.62, 1)
    outline = edges(np.append(treated, False)[owner])
    image[outline | np.roll(outline, -1, axis=0) | np.roll(outline, -1, axis=1)] = (0.1, 0.12, 0.15, 1)
    axes.imshow(image, origin="lower", extent=(extent[0], extent[1], extent[2], extent[3]))


def _label(axes: "Axes", x: Floats, y: Floats, locations: pd.DataFrame, values: Floats) -> None:
    """The treated and the largest locations, named in the two margins so that no name hides the map."""
    chosen = np.lexsort((-locations["size"], ~locations["treated"]))[:MOST_LABELS]
    for side, column in enumerate(np.array_split(chosen[np.argsort(x[chosen])], 2)):
        heights = 0.5 + 0.14 * (np.arange(len(column)) - (len(column) - 1) / 2)
        for i, height in zip(column[np.argsort(y[column])], heights, strict=True):
            name = textwrap.wrap(locations["name"].iloc[i].split(",")[0], LABEL_WIDTH, max_lines=3, placeholder="…")
            change = [] if np.isnan(values[i]) else [formats.percent(values[i])]
            axes.annotate(
                "\n".join([*name, *change]),
                (x[i], y[i]),
                (side, height),
                textcoords="axes fraction",
                ha="left" if side else "right",
                va="center",
                fontsize=7.5,
                weight="bold" if locations["treated"].iloc[i] and not locations["treated"].all() else "normal",
                arrowprops={
                    "arrowstyle": "-",
                    "color": MUTED,
                    "linewidth": 0.5,
                    "relpos": (1 - side, 0.5),
                    "patchA": None,
                    "shrinkA": 0,
                    "shrinkB": 0,
                },
            )


def _legend(canvas: "Canvas", left: float, width: float, colours: Floats, reach: float) -> None:
    bar = canvas.add_axes((left, 0.075, width, 0.025))
    bar.imshow(colours[None], aspect="auto")
    bar.set_axis_off()
    for share in (0, 0.5, 1):
        label = formats.percent((2 * share - 1) * reach)
        canvas.text(left + share * width, 0.065, label, ha="center", va="top", fontsize=8.5, color=MUTED)
