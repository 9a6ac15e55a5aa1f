"""Array types, and the few operations that every model needs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]  # of float64; numpy's stubs lose the precision in arithmetic
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


def sum_by(values: Floats, index: Ints, size: int) -> Floats:
    """Each row of `values`, summed into `size` bins."""
    return np.array([np.bincount(index, row, size) for row in values], dtype=float)


def divide(top: Floats, bottom: Floats, otherwise: float = 0.0) -> Floats:
    out = np.full(np.broadcast_shapes(np.shape(top), np.shape(bottom)), otherwise)
    return np.divide(top, bottom, out=out, where=bottom != 0)


def log_or(values: Floats, otherwise: float) -> Floats:
    """The log of each positive value, and `otherwise` for the rest."""
    return np.log(values, out=np.full(np.shape(values), otherwise), where=values > 0)


def logistic(values: Floats) -> Floats:
    return np.exp(-np.logaddexp(0.0, -values))


def log_sum_exp(values: Floats, axis: int) -> Floats:
    """As scipy's, whose import and overhead would be most of a small solve."""
    peak = values.max(axis=axis, keepdims=True)
    return np.log(np.exp(values - peak).sum(axis=axis)) + peak.squeeze(axis)
