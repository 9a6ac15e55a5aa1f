"""Where things go on a map, apart from how they are drawn: projection, areas, frame and labels.

Lengths are in kilometres east and north, in Albers's equal-area projection.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.numerics.arrays import Floats
from spatialmw.report.tracing import trace_areas

EARTH_RADIUS = 6371.0
FRAMED = 0.9  # of the weight, at least, lies inside the frame
CLOSELY_FRAMED = 0.85  # of all the weight, the treated's included
DETAIL = 900  # outlines are true to one part in this many of the frame
REST = "-rest"  # ends the id of a county less the cities in it
# A label is tried on its point, and then around it.
_SIDES = np.array([(0, 0), (0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)])


@dataclass(frozen=True)
class Geometry:
    """One row for each location."""

    points: Floats
    areas: Any  # shapely polygons, with None for a location that is drawn as a circle
    frame: Floats  # west, south, east, north
    project: Callable[[Floats], Floats] = np.asarray  # from longitude and latitude

    @classmethod
    def of(
        cls,
        locations: pd.DataFrame,
        outlines: pd.Series | None = None,
        footprint: pd.DataFrame | None = None,
        weights: Floats | None = None,
        aspect: float = 1.0,
        closely: bool = False,
    ) -> "Geometry":
        """`locations` has id, lat, lon and treated; `outlines` is by id; `footprint` has id, lat and lon.

        The frame, `aspect` times as wide as high, holds the treated and most of the `weights` around them.
        Framed `closely`, it holds less of the weight, and only the points of the untreated, not their whole areas.
        """
        degrees = locations[["lon", "lat"]].to_numpy(float)
        on_sphere = albers(degrees)

        def project(degrees: Floats) -> Floats:
            return EARTH_RADIUS * on_sphere(degrees)

        points, treated = project(degrees), locations["treated"].to_numpy(bool)
        share = FRAMED
        if closely and weights is not None and (elsewhere := np.nansum(weights[~treated])) > 0:
            share = 1 - (1 - CLOSELY_FRAMED) * np.nansum(weights) / elsewhere
        if (outlines is None or outlines.empty) and (footprint is None or footprint.empty):
            frame = _frame(np.hstack([points, points]), treated, weights, aspect, 0.13, share)
            return cls(points, np.full(len(points), None), frame, project)

        import shapely

        areas = _areas(pd.Index(locations["id"]), outlines, footprint, project)
        as_point = shapely.is_missing(areas) | (closely & ~treated)
        bounds = np.where(as_point[:, None], np.hstack([points, points]), shapely.bounds(areas))
        frame = _frame(bounds, treated, weights, aspect, 0.06 if as_point.any() and closely else 0.03, share)
        # An area with a fair part in the frame has its point in the middle of that part, or at least inside it.
        seen = shapely.intersection(areas, shapely.box(*frame))
        shown = shapely.area(seen) > np.minimum(0.3 * shapely.area(areas), 0.05 * np.prod(frame[2:] - frame[:2]))
        middles = shapely.centroid(seen[shown])
        inside = np.where(shapely.contains(seen[shown], middles), middles, shapely.point_on_surface(seen[shown]))
        points[shown] = shapely.get_coordinates(inside)
        return cls(points, shapely.simplify(areas, (frame[2] - frame[0]) / DETAIL), frame, project)

    @property
    def circled(self) -> np.ndarray:
        return np.array([area is None for area in self.areas])

    @property
    def framed(self) -> np.ndarray:
        """Whether each location's point is inside the frame."""
        return np.asarray(((self.points >= self.frame[:2]) & (self.points <= self.frame[2:])).all(axis=1))


def albers(around: Floats) -> Callable[[Floats], Floats]:
    """From longitude and latitude to the unit sphere, with standard parallels a sixth in from the edges of `around`."""
    lon, lat = np.radians(around).T
    if np.ptp(lon) > np.pi:  # the Aleutians cross the date line
        lon = lon % (2 * np.pi)
    middle = (lon.min() + lon.max()) / 2
    first, second = np.sin(lat.min() + np.ptp(lat) * np.array([1, 5]) / 6)
    cone = (first + second) / 2 if abs(first + second) > 1e-6 else 1e-6

    def project(degrees: Floats) -> Floats:
        lon, lat = np.radians(degrees).T
        radius = np.sqrt(1 + first * second - 2 * cone * np.sin(lat)) / cone
        angle = cone * ((lon - middle + np.pi) % (2 * np.pi) - np.pi)
        return np.column_stack([radius * np.sin(angle), np.sqrt(1 - cone**2) / cone - radius * np.cos(angle)])

    return project


def _areas(
    ids: pd.Index, outlines: pd.Series | None, footprint: pd.DataFrame | None, project: Callable[[Floats], Floats]
) -> Any:
    """A location's own outline; else the area nearest to its points. The rest of a county is what the others leave."""
    import shapely

    known = {} if outlines is None else dict(zip(outlines.index, _projected(outlines, project), strict=True))
    areas = np.array([known.get(code.removesuffix(REST)) for code in ids], dtype=object)
    rest = ids.str.endswith(REST) & ~shapely.is_missing(areas)
    lacking = shapely.is_missing(areas)
    if lacking.any() and footprint is not None and (own := footprint[footprint["id"].isin(ids)]).size:
        counties = [shape for code, shape in known.items() if len(code) == len("44007")]
        points = project(own[["lon", "lat"]].to_numpy(float))
        traced = trace_areas(points, ids.get_indexer(own["id"]), lacking, counties)
        areas[lacking] = shapely.difference(traced[lacking], shapely.union_all(areas[~lacking & ~rest]))
    if rest.any():
        areas[rest] = shapely.difference(areas[rest], shapely.union_all(areas[~rest]))
    areas[~(shapely.area(areas) > 0)] = None
    return areas


def _projected(outlines: pd.Series, project: Callable[[Floats], Floats]) -> Any:
    import shapely

    return shapely.make_valid(shapely.transform(outlines.to_numpy(), project))


def _frame(
    bounds: Floats, treated: np.ndarray, weights: Floats | None, aspect: float, margin: float, share: float
) -> Floats:
    def around(boxes: Floats) -> tuple[Floats, float]:
        low, high = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
        return (low + high) / 2, max(*((high - low) / (aspect, 1)), 1.0)

    middle, height = around(bounds)
    if weights is not None and treated.any() and np.nansum(weights[~treated]) > 0:
        distance = np.hypot(*((bounds[:, :2] + bounds[:, 2:]) / 2 - around(bounds[treated])[0]).T)
        others = np.flatnonzero(~treated)[np.argsort(distance[~treated], kind="stable")]
        total = np.nancumsum(weights[others])
        near = others[: np.searchsorted(total, share * total[-1]) + 1]
        closer = around(bounds[[*np.flatnonzero(treated), *near]])
        if closer[1] < 0.75 * height:  # to crop a little would only cut the edges off
            middle, height = closer
    half = (0.5 + margin) * height * np.array([aspect, 1])
    return np.concatenate([middle - half, middle + half])


def place_labels(points: Floats, sizes: Floats, clearances: Floats, frame: Floats) -> Floats:
    """The centres of labels of these widths and heights, in order of rank; NaN for one that finds no room.

    A label stays inside the frame, off the earlier labels, and clear of each point by that point's `clearances`.
    """
    centres = np.full(points.shape, np.nan)
    taken = [(point, np.full(2, 0.7 * room)) for point, room in zip(points, clearances, strict=True) if room > 0]
    for index, (point, half, clearance) in enumerate(zip(points, sizes / 2, clearances, strict=True)):
        # One that must stand clear of its point is tied to it by a line, and so may stand a little further off.
        for further, side in product((0, 2 * half[1]) if clearance > 0 else (0,), _SIDES[int(clearance > 0) :]):
            centre = point + side * (half + (clearance + further) / max(np.hypot(*side), 1))
            inside = (centre - half >= frame[:2]).all() and (centre + half <= frame[2:]).all()
            if inside and not any((abs(centre - other) < half + reach).all() for other, reach in taken):
                centres[index] = centre
                taken.append((centre, half))
                break
    return centres


def short_name(name: str) -> str:
    """A Census name without its state, its county or its kind of town."""
    return re.sub(r"( (city|town|village|borough|CDP))?((,| \().*)?$", "", name, count=1)


def rings(polygons: Any) -> list[list[Floats]]:
    """Each shape's closed rings. Holes wind against their shells, which is what leaves them unfilled."""
    import shapely

    found: list[list[Floats]] = [[] for _ in polygons]
    parts, owner = shapely.get_parts(shapely.normalize(polygons), return_index=True)
    parts, outer = shapely.get_parts(parts, return_index=True)  # a collection may hold multipolygons
    loops, part = shapely.get_rings(parts, return_index=True)
    points, loop = shapely.get_coordinates(loops, return_index=True)
    for index, ring in zip(owner[outer][part], np.split(points, np.flatnonzero(np.diff(loop)) + 1), strict=False):
        found[index].append(ring)
    return found
