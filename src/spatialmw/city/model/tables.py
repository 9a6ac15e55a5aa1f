"""Arrays by group and location as a long table."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from spatialmw.numerics.arrays import Floats
from spatialmw.places import Places


def long_table(places: Places, groups: Sequence[str], columns: Mapping[str, Mapping[str, Floats]]) -> pd.DataFrame:
    """id, group, variable and one column for each key of `columns`, which maps variables to arrays.

    An array by location alone is in the group `all`. A row with an undefined value is left out.
    """
    parts = []
    for variable, first in next(iter(columns.values())).items():
        labels = groups if first.ndim == 2 else ["all"]
        keys = {"id": np.tile(places.ids, len(labels)), "group": np.repeat(labels, len(places))}
        values = {name: arrays[variable].ravel() for name, arrays in columns.items()}
        parts.append(pd.DataFrame({**keys, "variable": variable, **values}))
    return pd.concat(parts).dropna().reset_index(drop=True)
