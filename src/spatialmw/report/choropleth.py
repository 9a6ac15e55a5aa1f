"""Counties coloured by a value, in Albers's equal-area projection, for the nation or a few states."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd

from spatialmw.numerics.arrays import Floats
from spatialmw.report import formats
from spatialmw.report.figures import INK, MUTED
from spatialmw.report.geometry import albers
from spatialmw.report.maps import draw_legend, outline_paths
from spatialmw.report.scale import NO_VALUE, TAIL, Scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas
    from matplotlib.path import Path as Outline

# State code → the inset's scale, and its lower left corner as shares of the mainland's width and height.
INSETS = {"02": (0.35, 0.0, -0.06), "15": (1.0, 0.27, -0.05), "72": (1.0, 0.88, 0.0)}


@dataclass(frozen=True)
class Atlas:
    """Projected outlines. Build one, and draw any number of maps from it."""

    ids: pd.Index
    counties: list["Outline"]
    states: list["Outline"]

    @classmethod
    def of(cls, shapes: pd.Series) -> "Atlas":
        """`shapes` is what `read_boundaries` gives, cut down to the counties to show."""
        import shapely

        polygons, states = shapes.to_numpy().copy(), shapes.index.str[:2].to_numpy()
        mainland = ~np.isin(states, list(INSETS))
        if not mainland.any():
            mainland = states == states[0]
        polygons[mainland] = shapely.transform(polygons[mainland], _albers)
        west, south, east, north = shapely.total_bounds(polygons[mainland])
        for state in set(states[~mainland]):
            scale, across, up = INSETS[state]
            corner = np.array([west + across * (east - west), south + up * (north - south)])
            polygons[states == state] = _inset(polygons[states == state], scale, corner)
        borders = [shapely.union_all(shapely.make_valid(polygons[states == state])) for state in np.unique(states)]
        return cls(shapes.index, outline_paths(polygons), outline_paths(np.array(borders)))


def draw_choropleth(
    axes: "Axes",
    atlas: Atlas,
    values: pd.Series,
    label: str = "",
    centre: float | None = None,
    tail: float = TAIL,
    sizes: pd.Series | None = None,
) -> None:
    """`values` is indexed by county id; counties without one are grey. Colours diverge from `centre` if it is given.

    With `sizes`, such as jobs, `tail` is a share of their total and not of the number of counties.
    """
    from matplotlib.collections import PathCollection
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.ticker import MaxNLocator

    shown = values.reindex(atlas.ids).to_numpy(float)
    scale = Scale.of(shown, None if sizes is None else sizes.reindex(atlas.ids).to_numpy(float), centre, tail)
    under, *ramp, over = scale.palette
    palette = LinearSegmentedColormap.from_list("", ramp).with_extremes(
        bad=NO_VALUE, under=under if scale.below else None, over=over if scale.above else None
    )
    fills = PathCollection(atlas.counties, array=np.ma.masked_invalid(shown), cmap=palette, rasterized=True)
    fills.set(clim=(scale.low, scale.high), edgecolor="face" if len(shown) > 500 else "white", linewidth=0.2)
    axes.add_collection(fills, autolim=False)
    axes.add_collection(PathCollection(atlas.states, facecolors="none", edgecolors=INK, linewidths=0.3), autolim=False)
    corners = np.vstack([np.asarray(outline.vertices) for outline in atlas.states])
    (west, south), (east, north) = corners.min(axis=0), corners.max(axis=0)
    axes.set(xlim=(west, east), ylim=(south, north), aspect="equal")
    axes.set_axis_off()

    # The legend keeps its size whatever the shape of the map.
    canvas, box = cast("Canvas", axes.figure), axes.get_position(original=True)
    across, down = canvas.get_size_inches()
    middle, bottom, width = (box.x0 + box.x1) / 2 * across, box.y0 * down, min(0.6 * box.width * across, 3.2)
    steps = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(scale.low, scale.high)
    ticks = [tick for tick in steps if scale.low <= tick <= scale.high]
    draw_legend(canvas, canvas.dpi_scale_trans, (middle - width / 2, bottom - 0.18, width, 0.1), scale, ticks, _number)
    canvas.text(middle, bottom - 0.52, label, ha="center", size=8.5, color=MUTED, transform=canvas.dpi_scale_trans)


def _number(value: float) -> str:
    return formats.count(value) if abs(value) >= 1000 else formats.setting(round(value, 12) + 0.0)


def draw_choropleths(
    canvas: "Canvas",
    atlas: Atlas,
    panels: Mapping[str, pd.Series],
    label: str = "",
    centre: float | None = None,
    tail: float = TAIL,
    sizes: pd.Series | None = None,
) -> None:
    """A titled map for each of `panels`, two to a row. A national row needs about 3.6 inches of height."""
    across = min(len(panels), 2)
    down = -(-len(panels) // across)
    margin = 0.62 / canvas.get_figheight(), 0.3 / canvas.get_figheight()
    for index, (title, values) in enumerate(panels.items()):
        row, column = divmod(index, across)
        left, bottom = (column + 0.02) / across, 1 - (row + 1) / down + margin[0]
        axes = canvas.add_axes((left, bottom, 0.96 / across, 1 / down - sum(margin)))
        draw_choropleth(axes, atlas, values, label, centre, tail, sizes)
        axes.set_title(title)


def _albers(degrees: Floats) -> Floats:
    return albers(degrees)(degrees)


def _inset(polygons: Any, scale: float, corner: Floats) -> Any:
    import shapely

    def place(degrees: Floats) -> Floats:
        points = _albers(degrees)
        return corner + scale * (points - points.min(axis=0))

    return shapely.transform(polygons, place)
