"""Which states are neighbours, and how far each block lies from each of them."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np
import pandas as pd

from spatialmw.border.settings import WIDEST_BAND_KM
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.distance import EARTH_RADIUS_KM

BEYOND = WIDEST_BAND_KM + 1  # stands for any greater distance, and for an unknown one
OUTLINE_GAP_DEGREES = 0.02  # cartographic outlines stop at the banks of a wide river
OUTLINE_STEP_DEGREES = 0.001  # about 100 m, which overstates a distance of 1 km by a metre or two
BLOCK_GAP_KM = 10


def outline_borders(outlines: pd.Series) -> list[tuple[str, str]]:
    """The pairs of states whose outlines meet, each once and in order."""
    import shapely

    shapes = outlines.to_numpy()
    near = shapely.STRtree(shapes).query(shapes, "dwithin", OUTLINE_GAP_DEGREES)
    return sorted({(a, b) for a, b in zip(*(outlines.index[side] for side in near), strict=True) if a < b})


def block_borders(points: Mapping[str, Floats]) -> list[tuple[str, str]]:
    """Without outlines: the pairs of states with blocks close to each other."""
    pairs = combinations(sorted(points), 2)
    return [(a, b) for a, b in pairs if np.isfinite(_nearest_km(points[a], points[b], BLOCK_GAP_KM)).any()]


def outline_points(outline: object) -> Floats:
    import shapely

    lon, lat = shapely.get_coordinates(shapely.segmentize(outline, OUTLINE_STEP_DEGREES)).T
    return points_in_space(lat, lon)


def points_in_space(lat: Floats, lon: Floats) -> Floats:
    """[point, 3] in km from the earth's centre, where the nearest point is also the nearest along the surface."""
    lat, lon = np.radians(lat), np.radians(lon)
    return EARTH_RADIUS_KM * np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def whole_km(points: Floats, targets: Floats) -> Floats:
    """The distance to the nearest target, rounded up: a point is in a band if this is at most the band's width."""
    return np.minimum(np.ceil(_nearest_km(points, targets, BEYOND)), BEYOND).astype(np.uint8)


def _nearest_km(points: Floats, targets: Floats, reach: float) -> Floats:
    """Great-circle distances; infinite beyond `reach`."""
    from scipy.spatial import KDTree

    def near(these: Floats, those: Floats) -> Floats:
        return ((these >= those.min(axis=0) - reach) & (these <= those.max(axis=0) + reach)).all(axis=1)

    km, asked = np.full(len(points), np.inf), near(points, targets)
    if asked.any():
        # Shrinking its cells to the points makes a tree slow for queries far from a line.
        tree = KDTree(targets[near(targets, points)], leafsize=32, compact_nodes=False, balanced_tree=False)
        km[asked] = tree.query(points[asked], distance_upper_bound=reach)[0]
    found = np.isfinite(km)
    km[found] = 2 * EARTH_RADIUS_KM * np.arcsin(km[found] / (2 * EARTH_RADIUS_KM))
    return km
