"""The chord method for many nearby systems at once: Newton steps that all share one Jacobian.

Each system is a column, so a step is a few matrix products instead of many matrix-vector products. The
Jacobian only steers: it is factorised in single precision, and the residuals alone decide convergence.
"""

from collections.abc import Callable

import numpy as np

from spatialmw.numerics.arrays import Floats, Ints

Residual = Callable[[Floats, Ints], Floats]  # ([unknown, system], which systems) → [equation, system]

BLOCK = 256  # columns: enough for fast products, and few enough to stay in cache
ROUGH_STEPS = 2  # taken from residuals in single precision
MOST_STEPS = 25


class Chord:
    def __init__(self, derivative: Callable[[Floats], Floats], size: int) -> None:
        """`derivative` multiplies a block of columns by the Jacobian."""
        from scipy.linalg import lu_factor

        jacobian = np.empty((size, size), dtype=np.float32, order="F")
        for first in range(0, size, BLOCK):
            jacobian[:, first : first + BLOCK] = derivative(np.eye(size, min(BLOCK, size - first), -first, np.float32))
        self._size, self._factors = size, lu_factor(jacobian, overwrite_a=True, check_finite=False)

    def solve(self, residual: Residual, count: int, tolerance: float) -> tuple[Floats, Ints, Floats]:
        """Points, steps and largest errors of `count` systems, started from zero.

        `residual` should work in the precision of its argument. A system whose error is not within
        `tolerance` has not converged, and is the caller's to solve another way.
        """
        from scipy.linalg import lu_solve

        points = np.zeros((self._size, count))
        steps, errors = np.zeros(count, dtype=np.int64), np.full(count, np.inf)
        active = np.arange(count)
        factors = self._factors[0], self._factors[1].copy()  # scipy shifts the pivots in place while it works
        with np.errstate(all="ignore"):
            for step in range(MOST_STEPS):
                exact = step >= ROUGH_STEPS
                gaps = residual(points.take(active, axis=1).astype(float if exact else np.float32), active)
                if exact:
                    latest = np.abs(gaps).max(axis=0)
                    going = (latest > tolerance) & (latest < errors[active])
                    errors[active], steps[active] = latest, step
                    active, gaps = active[going], gaps[:, going]
                    if not len(active) or step == MOST_STEPS - 1:
                        break
                points[:, active] -= lu_solve(factors, gaps.astype(np.float32), check_finite=False)
        return points, steps, errors
