"""Boundaries for the model's locations."""

from collections.abc import Collection
from pathlib import Path

import pandas as pd

from spatialmw.data.boundaries import read_boundaries
from spatialmw.data.counties import to_units
from spatialmw.errors import InputError


def unit_shapes(path: Path, ids: Collection[str]) -> pd.Series:
    """One shape for each location that the file covers, with merged counties joined."""
    import shapely

    shapes = read_boundaries(path)
    units, _ = to_units(shapes.index, set(ids), path)
    if not units:
        raise InputError(f"{path} has a shape for none of the locations. Use boundaries with the same ids.")
    return shapes.groupby(units).agg(lambda parts: shapely.union_all(parts.to_numpy()))
