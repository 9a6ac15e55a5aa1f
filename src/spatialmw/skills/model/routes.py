"""Least-cost distances over a raster, by fast marching.

The raster is first redrawn in Mercator's projection, which keeps angles, so that the march sees the same cost in
every direction and a uniform raster gives great-circle distances.
"""

from dataclasses import dataclass

import numpy as np

from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats, Ints
from spatialmw.numerics.distance import EARTH_RADIUS_KM

START_RADIUS = 2.0  # cells: the march starts from a circle, since a front that is one point has no direction


@dataclass(frozen=True)
class Raster:
    """The cost of a kilometre in each cell, NaN where there is no way through. Rows run from north to south."""

    cost: Floats
    west: float  # degrees, at the outer edges
    south: float
    cell: float
    name: str = "the raster"


def least_cost_km(raster: Raster, lat: Floats, lon: Floats) -> Floats:
    """The cheapest route between every two points, in kilometres at a cost of 1."""
    from spatialmw.skills.model.marching import travel_time

    step, height = np.radians(raster.cell), len(raster.cost)
    edges = _mercator(np.array([raster.south, raster.south + height * raster.cell]))
    centres = edges[0] + step * (np.arange(np.ceil((edges[1] - edges[0]) / step)) + 0.5)
    latitudes = np.degrees(np.arctan(np.sinh(centres)))
    source_rows = ((latitudes - raster.south) // raster.cell).astype(int).clip(0, height - 1)
    cost = raster.cost[::-1][source_rows] * (step * EARTH_RADIUS_KM * np.cos(np.radians(latitudes)))[:, None]

    points = np.array([(_mercator(lat) - edges[0]) / step, (lon - raster.west) / raster.cell]) - 0.5
    cells = np.rint(points).astype(int)
    outside = (cells.min(axis=0) < 0) | (cells[0] >= cost.shape[0]) | (cells[1] >= cost.shape[1])
    _refuse(raster, lat, lon, outside, "is off the map. Extend it, or correct the coordinates")
    local = cost[cells[0], cells[1]]
    _refuse(raster, lat, lon, np.isnan(local), "is in a cell without data. Give that cell a cost")

    barrier, (rows, columns) = np.isnan(cost), np.indices(cost.shape)
    distances = np.empty((len(lat), len(lat)))
    around, weights = _bilinear(points, cost.shape)
    for origin, (row, column) in enumerate(points.T):
        front = np.hypot(rows - row, columns - column) - START_RADIUS
        inside = (front < 0) & ~barrier
        start = cost[inside].mean()
        time = np.where(inside, front * start, travel_time(front, cost)) + START_RADIUS * start
        cut_off = ~np.isfinite(time[cells[0], cells[1]])
        _refuse(raster, lat, lon, cut_off, f"has no route to {lat[origin]:.3f}, {lon[origin]:.3f}. Fill the gap in")
        corners = time[around]
        distances[origin] = np.nansum(weights * corners, axis=0) / (weights * np.isfinite(corners)).sum(axis=0)
        apart = np.hypot(*(points - [[row], [column]]))
        distances[origin] = np.where(apart < START_RADIUS, apart * start, distances[origin])
    return (distances + distances.T) / 2


def _bilinear(points: Floats, shape: tuple[int, ...]) -> tuple[tuple[Ints, ...], Floats]:
    """The four cells around each point, and their weights: [corner, point]."""
    corners = np.floor(points)[:, None] + np.array([[0, 0, 1, 1], [0, 1, 0, 1]])[..., None]
    cells = tuple(index.astype(np.int64).clip(0, size - 1) for index, size in zip(corners, shape, strict=True))
    return cells, (1 - np.abs(corners - points[:, None])).prod(axis=0)


def _mercator(lat: Floats) -> Floats:
    return np.arcsinh(np.tan(np.radians(lat)))


def _refuse(raster: Raster, lat: Floats, lon: Floats, bad: np.ndarray, problem: str) -> None:
    if bad.any():
        raise InputError(f"{raster.name}: the point {lat[bad][0]:.3f}, {lon[bad][0]:.3f} {problem}.")
