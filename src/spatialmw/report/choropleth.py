"""Counties coloured by a value, in Albers's equal-area projection, for the nation or a few states."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from spatialmw.numerics.arrays import Floats
from spatialmw.report.figures import INK, MUTED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas
    from matplotlib.path import Path as Outline

# State code → the inset's scale, and its lower left corner as shares of the mainland's width and height.
INSETS = {"02": (0.35, 0.0, -0.06), "15": (1.0, 0.27, -0.05), "72": (1.0, 0.88, 0.0)}
TAIL = 0.02  # of the counties, at each end, lie beyond the colour scale
NO_VALUE = "#b4b9bf"
FEW = 50  # counties, below which the scale spans them all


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
        return cls(shapes.index, _outlines(polygons), _outlines(np.array(borders)))


def draw_choropleth(
    axes: "Axes", atlas: Atlas, values: pd.Series, label: str = "", centre: float | None = None, tail: float = TAIL
) -> None:
    """`values` is indexed by county id; counties without one are grey. Colours diverge from `centre` if it is given."""
    from matplotlib import colormaps
    from matplotlib.collections import PathCollection

    shown = np.ma.masked_invalid(values.reindex(atlas.ids).to_numpy(float))
    known = shown.compressed()
    tail = tail if len(known) >= FEW else 0
    low, high = np.quantile(known, [tail, 1 - tail]) if len(known) else (0.0, 1.0)
    if centre is not None:
        reach = max(high - centre, centre - low) or 1.0
        low, high = centre - reach, centre + reach
    palette = colormaps["YlGnBu" if centre is None else "RdBu"].with_extremes(bad=NO_VALUE)
    fills = PathCollection(atlas.counties, array=shown, cmap=palette, clim=(low, high), rasterized=True)
    fills.set(edgecolor="face" if len(shown) > 500 else "white", linewidth=0.2)
    axes.add_collection(fills)
    axes.add_collection(PathCollection(atlas.states, facecolors="none", edgecolors=INK, linewidths=0.3))
    corners = np.vstack([np.asarray(outline.vertices) for outline in atlas.states])
    (west, south), (east, north) = corners.min(axis=0), corners.max(axis=0)
    axes.set(xlim=(west, east), ylim=(south, north), aspect="equal")
    axes.set_axis_off()
    ends = ("neither", "min", "max", "both")[(known < low).any() + 2 * (known > high).any()]
    bar = axes.figure.colorbar(fills, axes.inset_axes((0.25, -0.06, 0.5, 0.03)), orientation="horizontal", extend=ends)
    bar.set_label(label, fontsize=8.5, color=MUTED)
    bar.ax.tick_params(labelsize=8, length=2)
    bar.ax.locator_params(nbins=5)
    bar.ax.spines["outline"].set_visible(False)


def draw_choropleths(
    canvas: "Canvas",
    atlas: Atlas,
    panels: Mapping[str, pd.Series],
    label: str = "",
    centre: float | None = None,
    tail: float = TAIL,
) -> None:
    """A titled map for each of `panels`, two to a row. A national row needs about 3.6 inches of height."""
    across = min(len(panels), 2)
    down = -(-len(panels) // across)
    margin = 0.62 / canvas.get_figheight(), 0.3 / canvas.get_figheight()
    for index, (title, values) in enumerate(panels.items()):
        row, column = divmod(index, across)
        left, bottom = (column + 0.02) / across, 1 - (row + 1) / down + margin[0]
        axes = canvas.add_axes((left, bottom, 0.96 / across, 1 / down - sum(margin)))
        draw_choropleth(axes, atlas, values, label, centre, tail)
        axes.set_title(title)


def _albers(degrees: Floats) -> Floats:
    """On the unit sphere, with standard parallels a sixth of the way in from the points' edges."""
    lon, lat = np.radians(degrees).T
    if np.ptp(lon) > np.pi:  # the Aleutians cross the date line
        lon = lon % (2 * np.pi)
    first, second = np.sin(lat.min() + np.ptp(lat) * np.array([1, 5]) / 6)
    cone = (first + second) / 2 or 1e-6
    radius = np.sqrt(1 + first * second - 2 * cone * np.sin(lat)) / cone
    angle = cone * (lon - (lon.min() + lon.max()) / 2)
    return np.column_stack([radius * np.sin(angle), -radius * np.cos(angle)])


def _inset(polygons: Any, scale: float, corner: Floats) -> Any:
    import shapely

    def place(degrees: Floats) -> Floats:
        points = _albers(degrees)
        return corner + scale * (points - points.min(axis=0))

    return shapely.transform(polygons, place)


def _outlines(polygons: Any) -> list["Outline"]:
    import shapely
    from matplotlib.path import Path as Outline

    # Normal form winds holes against their shells, which is what leaves them unfilled.
    parts, owner = shapely.get_parts(shapely.normalize(polygons), return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    codes = np.where(np.diff(ring, prepend=-1) > 0, Outline.MOVETO, Outline.LINETO)
    cuts = np.searchsorted(owner[part][ring], np.arange(1, len(polygons)))
    return [Outline(*piece) for piece in zip(np.split(points, cuts), np.split(codes, cuts), strict=True)]
