"""Great-circle distance."""

import numpy as np

from spatialmw.numerics.arrays import Floats

EARTH_RADIUS_KM = 6371.0


def haversine_km(lat1: Floats, lon1: Floats, lat2: Floats, lon2: Floats) -> Floats:
    north, east = np.radians(lat2 - lat1), np.radians(lon2 - lon1)
    chord = np.sin(north / 2) ** 2 + np.cos(np.radians(lat1)) * np.cos(np.radians(lat2)) * np.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(chord, 1.0)))
