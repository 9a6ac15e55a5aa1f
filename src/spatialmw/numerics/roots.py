"""Many one-dimensional roots at once, by Newton steps that never leave their brackets."""

from collections.abc import Callable

import numpy as np

from spatialmw.errors import ConvergenceError
from spatialmw.numerics.arrays import Floats

TOLERANCE = 1e-12
MOST_STEPS = 100


def increasing_roots(
    function: Callable[[Floats], tuple[Floats, Floats]], low: Floats, high: Floats, start: Floats, what: str
) -> Floats:
    """Where each element of an increasing `function`, which returns values and slopes, is zero."""
    point = np.clip(start, low, high)
    for _ in range(MOST_STEPS):
        value, slope = function(point)
        unsettled = ~(np.abs(value) <= TOLERANCE)
        if not unsettled.any():
            return point
        low, high = np.where(value < 0, point, low), np.where(value > 0, point, high)
        with np.errstate(all="ignore"):
            step = point - value / slope
        point = np.where(unsettled, np.where((low < step) & (step < high), step, (low + high) / 2), point)
    raise ConvergenceError(f"{what} did not converge in {MOST_STEPS} steps. Try less extreme parameters.")
