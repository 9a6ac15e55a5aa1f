"""The chord method for many nearby systems at once: Newton steps that all share one Jacobian.

Each system is a column, so a step is a few matrix products instead of many matrix-vector products. The
Jacobian only steers: it may be approximate and in single precision, and the residuals alone decide convergence.
"""

from collections.abc import Callable

import numpy as np

from spatialmw.numerics.arrays import Floats, Ints

Residual = Callable[[Floats, Ints], Floats]  # ([unknown, system], which systems) → [equation, system]

BLOCK = 192  # columns: whole vector registers, enough for fast products, and few enough to stay in cache
FREE_STEPS, MOST_STEPS = 2, 25  # after the first few, a step that raises the error ends the search


class Chord:
    def __init__(self, derivative: Callable[[Floats], Floats], size: int) -> None:
        """`derivative` multiplies a block of columns by the Jacobian."""
        from scipy.linalg import lu_factor

        jacobian = np.empty((size, size), dtype=np.float32, order="F")
        for first in range(0, size, BLOCK):
            jacobian[:, first : first + BLOCK] = derivative(np.eye(size, min(BLOCK, size - first), -first, np.float32))
        self._size, self._factors = size, lu_factor(jacobian, overwrite_a=True, check_finite=False)

    def step(self, gaps: Floats, transposed: bool = False) -> Floats:
        """The inverse of the Jacobian, times `gaps`."""
        from scipy.linalg import lu_solve

        factors = self._factors[0], self._factors[1].copy()  # scipy shifts the pivots in place while it works
        return lu_solve(factors, gaps.astype(np.float32), int(transposed), check_finite=False)

    def solve(self, residual: Residual, count: int, tolerance: float) -> tuple[Floats, Ints, Floats]:
        """`iterate` on `count` systems, started from zero."""
        return iterate(residual, self.step, np.zeros((self._size, count)), tolerance)


def iterate(
    residual: Residual, step: Callable[[Floats], Floats], start: Floats, tolerance: float
) -> tuple[Floats, Ints, Floats]:
    """Points, steps and largest errors. The last call of `residual` for each system is at its returned point.

    A system whose error is not within `tolerance` has not converged, and is the caller's to solve another way.
    `start` is overwritten.
    """
    count = start.shape[1]
    steps, errors, active = np.zeros(count, dtype=np.int64), np.full(count, np.inf), np.arange(count)
    with np.errstate(all="ignore"):
        points = moving = start
        for taken in range(MOST_STEPS):
            gaps = residual(moving, active)
            latest = np.maximum(gaps.max(axis=0), -gaps.min(axis=0))
            going = (latest > tolerance) & ((latest < errors[active]) | (taken <= FREE_STEPS))
            errors[active], steps[active] = latest, taken
            if moving is not points:
                points[:, active] = moving
            if not going.any():
                break
            if not going.all():
                active, moving, gaps = active[going], moving.compress(going, axis=1), gaps.compress(going, axis=1)
            if taken < MOST_STEPS - 1:
                moving -= step(gaps)
            del gaps  # so that the next residual takes its memory
    return points, steps, errors
