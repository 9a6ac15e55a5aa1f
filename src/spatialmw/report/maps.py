"""Maps of a change by location: as areas where outlines or block points are known, else as circles."""

import textwrap
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from spatialmw.numerics.arrays import Floats
from spatialmw.report import formats
from spatialmw.report.figures import GRID, INK, MUTED
from spatialmw.report.fonts import legible
from spatialmw.report.geometry import Geometry, place_labels, rings, short_name
from spatialmw.report.scale import Scale

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas
    from matplotlib.path import Path as Outline
    from matplotlib.transforms import Transform

MOST_LABELS = 9
LABEL_WIDTH = 18  # letters
LABEL_SIZE = 8.5  # points
ABOVE, BELOW, BESIDE = 0.32, 0.6, 0.1  # inches around a map


def draw_maps(
    canvas: "Canvas",
    locations: pd.DataFrame,
    panels: Mapping[str, Floats],
    footprint: pd.DataFrame | None = None,
    outlines: pd.Series | None = None,
) -> None:
    """One map for each of `panels`, in percent. `locations` has id, name, lat, lon, size and treated.

    `outlines` is what `read_outlines` gives. The frame follows the first panel. It uses no axes, which are slow.
    """
    from matplotlib.collections import LineCollection, PathCollection
    from matplotlib.path import Path as Outline
    from matplotlib.transforms import Affine2D, Bbox, BboxTransform, TransformedBbox

    inches = canvas.dpi_scale_trans
    across, down = canvas.get_size_inches()
    width, height = across / len(panels) - 2 * BESIDE, down - ABOVE - BELOW
    sizes = np.nan_to_num(locations["size"].to_numpy(float))
    treated = locations["treated"].to_numpy(bool) & ~locations["treated"].all()
    weights = sizes * np.abs(next(iter(panels.values())))
    geometry = Geometry.of(locations.assign(treated=treated), outlines, footprint, weights, width / height)
    circled, framed = geometry.circled, geometry.framed
    areas = np.flatnonzero(~circled)
    paths = outline_paths(geometry.areas[areas]) if len(areas) else []
    border = outline_paths([_union(geometry.areas[treated])]) if (treated & ~circled).any() else []
    circles = np.flatnonzero(circled)[np.argsort(-sizes[circled], kind="stable")]
    largest = 0.25 / max(1, framed.sum() / 8) ** 0.25
    km = (geometry.frame[2] - geometry.frame[0]) / width  # to the inch
    radii = km * np.hypot(0.03, largest * np.sqrt(sizes / (sizes[framed].max(initial=0) or 1)).clip(max=1))
    unit = Outline.unit_circle()
    paths += [unit.transformed(Affine2D().scale(radii[i]).translate(*geometry.points[i])) for i in circles]
    order = np.concatenate([areas, circles])
    ringed = (treated & circled)[order]
    labels = _labels(locations, geometry, treated, radii, km)
    leaders = [(geometry.points[i], end) for i, _, _, end in labels]

    for index, (title, values) in enumerate(panels.items()):
        left = index * across / len(panels) + BESIDE
        box = TransformedBbox(Bbox.from_bounds(left, BELOW, width, height), inches)
        on_map = BboxTransform(Bbox(geometry.frame.reshape(2, 2)), box)
        # A change too small to print is none.
        scale = Scale.of(np.where(framed, values, np.nan), sizes, centre=0)
        scale = scale if scale.high >= 0.01 else Scale.of(np.append(values, 0.01), np.append(0 * sizes, 1), 0)
        fills = PathCollection(paths, facecolors=scale.colours(values[order]), linewidths=np.where(ringed, 1.6, 0.4))
        fills.set_edgecolor([INK if ring else MUTED for ring in ringed])
        outlined = PathCollection(border, facecolors="none", edgecolors=INK, linewidths=1.5)
        for layer in (fills, outlined, LineCollection(leaders, colors=INK, linewidths=0.6)):
            canvas.add_artist(layer).set(transform=on_map, clip_box=box)
        canvas.text(left, down - 0.2, title, fontsize=10.5, transform=inches)
        for i, name, centre, _ in labels:
            text = name if np.isnan(values[i]) else f"{name}\n{formats.percent(values[i])}"
            style = {"size": LABEL_SIZE, "weight": "bold" if treated[i] else "normal", "ha": "center", "va": "center"}
            plate = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 1}
            canvas.text(centre[0], centre[1], text, style, transform=on_map, bbox=plate)
        ticks = [scale.low, 0, scale.high]
        draw_legend(canvas, inches, (left + width / 4, 0.36, width / 2, 0.11), scale, ticks, formats.percent)
        if not framed.all():
            edge = PathCollection([Outline.unit_rectangle()], facecolors="none", edgecolors=GRID)
            canvas.add_artist(edge).set_transform(BboxTransform(Bbox.unit(), box))
    if not framed.all():
        note = f"Outside the frame: {(~framed).sum():,} of {len(framed):,} locations"
        canvas.text(BESIDE, 0.04, note, fontsize=8, color=MUTED, transform=inches)


def _union(areas: Any) -> Any:
    import shapely

    # Outlines that were simplified one by one leave slivers between them.
    merged = shapely.union_all(areas)
    gap = merged.area**0.5 / 150
    return merged.buffer(gap, quad_segs=2).buffer(-gap, quad_segs=2)


def _labels(
    locations: pd.DataFrame, geometry: Geometry, treated: np.ndarray, radii: Floats, km: float
) -> list[tuple[int, str, Floats, Floats]]:
    """Each label's row, name, centre and end of its line: the largest of the treated, and then the largest of all."""
    ranked = np.argsort(-locations["size"].to_numpy(float), kind="stable")
    ranked = ranked[geometry.framed[ranked]]
    chosen = list(dict.fromkeys([*ranked[treated[ranked]][: MOST_LABELS // 2], *ranked[: 2 * MOST_LABELS]]))
    names, sizes, clearances = [], np.zeros((len(chosen), 2)), radii[chosen] + 0.02 * km
    for rank, i in enumerate(chosen):
        code, name = locations["id"].iloc[i], locations["name"].iloc[i]
        lines = textwrap.wrap(legible(short_name(name), code), LABEL_WIDTH, max_lines=2, placeholder="…") or [code]
        names.append("\n".join(lines))
        letters = max(7, *map(len, lines)) * (0.68 if treated[i] else 0.6)
        sizes[rank] = np.array([letters, 1.25 * (len(lines) + 1)]) * LABEL_SIZE / 72 * km
        if (area := geometry.areas[i]) is not None:
            # A label would hide a small area, so it stands beside one that matters.
            clearances[rank] = 0.7 * area.area**0.5 if treated[i] and area.area < 3 * sizes[rank].prod() else 0
    centres = place_labels(geometry.points[chosen], sizes, clearances, geometry.frame)
    if len(ranked) > MOST_LABELS and not geometry.circled.all():
        import shapely

        # Among many areas, a label pushed on to a neighbour would pass for the neighbour's.
        at_home = shapely.contains_xy(geometry.areas[chosen], *centres.T)
        centres[~at_home & (clearances == 0)] = np.nan
    ends = geometry.points[chosen].clip(centres - 0.4 * sizes, centres + 0.4 * sizes)
    labels = zip(chosen, names, centres, ends, strict=True)
    return [label for label in labels if not np.isnan(label[2][0])][:MOST_LABELS]


def outline_paths(polygons: Any) -> list["Outline"]:
    from matplotlib.path import Path as Outline

    paths = []
    for own in rings(polygons):
        points = np.vstack(own or [np.empty((0, 2))])
        codes = np.full(len(points), Outline.LINETO)
        codes[np.cumsum([0, *map(len, own)])[:-1]] = Outline.MOVETO
        paths.append(Outline(points, codes))
    return paths


def draw_legend(
    canvas: "Canvas",
    transform: "Transform",
    box: tuple[float, float, float, float],
    scale: Scale,
    ticks: list[float],
    show: Callable[[float], str],
) -> None:
    """A bar in `box` (left, bottom, width, height), with a point at each end that some value lies beyond."""
    from matplotlib.collections import PolyCollection
    from matplotlib.transforms import Affine2D

    on_bar = Affine2D().scale(*box[2:]).translate(*box[:2]) + transform
    edges = np.linspace(0, 1, 41)
    pieces: list[list[tuple[float, float]]] = [
        [(start, 0), (stop, 0), (stop, 1), (start, 1)] for start, stop in pairwise(edges)
    ]
    shares = list((edges[1:] + edges[:-1]) / 2)
    for beyond, end, tip in ((scale.below, 0, -0.06), (scale.above, 1, 1.06)):
        pieces += [[(end, 0), (tip, 0.5), (end, 1)]] * beyond
        shares += [tip] * beyond
    colours = scale.colours(scale.low + np.array(shares) * (scale.high - scale.low))
    canvas.add_artist(PolyCollection(pieces, color=colours, linewidths=0.3, transform=on_bar))
    for tick in ticks:
        share = (tick - scale.low) / (scale.high - scale.low)
        canvas.text(share, -0.4, show(tick), ha="center", va="top", fontsize=8.5, color=MUTED, transform=on_bar)
