"""Areas for locations without an outline: the Voronoi cells of their census blocks, merged and cut at the coast."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from spatialmw.numerics.arrays import Floats, Ints


def trace_areas(points: Floats, owners: Ints, wanted: np.ndarray, counties: Sequence[Any] = ()) -> Any:
    """For each `wanted` location, the land nearer to its points than to any other's; None for the others."""
    import shapely

    span = max(np.ptp(points, axis=0).max(), 1.0)
    land = _land(points, span, counties)
    kept = _thinned(points, owners, span)
    # Points on a lattice, or in one spot, have no single diagram.
    sites = points[kept] + np.random.default_rng(0).normal(0, span * 1e-5, (len(kept), 2))
    corners = points.mean(axis=0) + 100 * span * np.array([(-1, -1.1), (1.2, -1), (1, 1.3), (-1.4, 1)])
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(np.vstack([sites, corners]))))
    site, cell = shapely.STRtree(cells).query(shapely.points(sites), predicate="intersects")
    owner = owners[kept][site]
    areas = np.full(len(wanted), None)
    for index in np.intersect1d(np.flatnonzero(wanted), owner):
        areas[index] = _merged(cells[cell[owner == index]])
    return shapely.intersection(areas, land)


def _merged(tiles: Any) -> Any:
    """The union of polygons that share their edges, by the quick way where that gives a valid shape."""
    import shapely

    try:
        merged = shapely.coverage_union_all(tiles)
    except shapely.errors.GEOSException:
        merged = None
    return merged if shapely.is_valid(merged) else shapely.union_all(tiles)


def _cells(points: Floats, span: float, across: int) -> tuple[Ints, Ints]:
    """Each point's column and row in a square grid, counted from 1."""
    column, row = ((points - points.min(axis=0)) * across / span).astype(int).T + 1
    return column, row


def _thinned(points: Floats, owners: Ints, span: float) -> Ints:
    """The points that shape a border. Far from any other location's, one point in a grid cell does for all."""
    kept = np.arange(len(points))
    for across in (16, 48, 144, 432):
        (column, row), own = _cells(points[kept], span, across), owners[kept]
        least, most = np.full((2, across + 3, across + 3), np.array([owners.max(), 0])[:, None, None])
        np.minimum.at(least, (column, row), own)
        np.maximum.at(most, (column, row), own)
        near = [(column + right, row + up) for right in (-1, 0, 1) for up in (-1, 0, 1)]
        inland = np.all([(least[cell] >= own) & (most[cell] <= own) for cell in near], axis=0)
        first = np.zeros(len(kept), bool)
        first[np.unique((own * (across + 3) + column) * (across + 3) + row, return_index=True)[1]] = True
        kept = kept[first | (~inland & (across < 432))]
    return kept


def _land(points: Floats, span: float, counties: Sequence[Any]) -> Any:
    """The counties that the points are in. Without them, the triangles between points that lie close together."""
    import shapely

    column, row = _cells(points, span, 64)
    spread = points[np.unique(column * 100 + row, return_index=True)[1]]
    inside = np.array([shapely.contains_xy(county, *spread.T) for county in counties]).reshape(-1, len(spread))
    if inside.any(axis=0).mean() > 0.85:
        # A coarse outline takes in a few of the next county's blocks.
        held = [shapely.contains_xy(county.buffer(-0.1 * county.area**0.5), *spread.T).any() for county in counties]
        return shapely.union_all([county for county, holds in zip(counties, held, strict=True) if holds])
    triangles = shapely.get_parts(shapely.delaunay_triangles(shapely.multipoints(spread)))
    lengths = shapely.length(triangles)
    body = _merged(triangles[lengths <= max(span / 6, 3 * np.median(lengths))]) if len(lengths) else shapely.Polygon()
    filled = shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(body)))
    islets = shapely.points(spread[~shapely.intersects_xy(body, *spread.T)])
    return shapely.union_all(shapely.buffer([*filled, *islets], span / 80, quad_segs=3))
