"""Anderson acceleration of a fixed point x = g(x), for systems too large for Newton's method.

Each step mixes the last few iterates with the weights that best cancel their residuals g(x) − x.
"""

from collections.abc import Callable

import numpy as np

from spatialmw.config.solver import Solver
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.convergence import Convergence, not_converged

BLOW_UP = 20.0  # a mixed step that multiplies the best error by this much is abandoned


def solve_fixed_point(
    update: Callable[[Floats], Floats], start: Floats, solver: Solver, what: str, damping: float = 1.0, memory: int = 20
) -> tuple[Floats, Convergence]:
    """The vector that `update` moves by no more than the tolerance. Iterations count calls of `update`."""
    points: list[Floats] = []
    residuals: list[Floats] = []
    point, best, best_residual, best_error = start, start, np.zeros_like(start), np.inf
    with np.errstate(all="ignore"):
        for iteration in range(1, solver.max_iterations + 1):
            residual = update(point) - point
            error = float(np.abs(residual).max())
            if error <= solver.tolerance:
                return point, Convergence(iteration, error)
            if error < best_error:
                best, best_residual, best_error = point, residual, error
            elif not error < BLOW_UP * best_error:
                points, residuals, damping = [], [], damping / 2
                point, residual = best, best_residual
            points, residuals = [*points[-memory:], point], [*residuals[-memory:], residual]
            point = point + damping * residual
            if len(points) > 1:
                moves, changes = np.diff(points, axis=0).T, np.diff(residuals, axis=0).T
                scale = np.linalg.norm(changes, axis=0) + 1e-300
                weights = np.linalg.lstsq(changes / scale, residual, rcond=1e-10)[0] / scale
                point = point - (moves + damping * changes) @ weights
    raise not_converged(what, Convergence(solver.max_iterations, best_error), solver)
