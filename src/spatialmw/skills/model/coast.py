"""How far each place is from the sea."""

from collections.abc import Sequence

import numpy as np

from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.distance import haversine_km

SPACING = 0.05  # degrees between the points that stand for the shore
LEAST_KM = 2.0  # about their error, and regressions take the log


def coast_km(shapes: Sequence[object], inland: Sequence[Sequence[float]], lat: Floats, lon: Floats) -> Floats:
    """The shore is the lines among `shapes` and the outer edge of its areas, outside the `inland` boxes."""
    import shapely

    parts = shapely.get_parts(shapely.union_all(shapely.make_valid(shapes)))
    edges = np.where(shapely.get_dimensions(parts) == 2, shapely.get_exterior_ring(parts), parts)
    east, north = shapely.get_coordinates(shapely.segmentize(edges, SPACING)).T
    for left, bottom, right, top in inland:
        outside = (east < left) | (east > right) | (north < bottom) | (north > top)
        east, north = east[outside], north[outside]
    if not len(east):
        raise InputError("skills.data.coast: no shore lies outside the `inland` boxes. Make them smaller.")
    nearest = [haversine_km(*place, north, east).min() for place in zip(lat, lon, strict=True)]
    return np.maximum(nearest, LEAST_KM)
