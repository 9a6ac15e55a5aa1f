"""Newton's method with a line search, and price adjustment for when it stalls.

A model supplies a function from the unknowns to a `Point`, which knows its residual F and how to solve its
own linear system, so each model can exploit the structure of its Jacobian J. Each residual must rise with
its own unknown, as excess supply rises with a price.

Newton's method stalls where a branch of equilibria folds back. The fallback follows dx/dt = −F by implicit
steps, (J + damping · I) step = −F, as a market would: past the fold to the next equilibrium. The damping
shrinks with the residual, so the last steps are Newton's (pseudo-transient continuation).
"""

from collections.abc import Callable
from typing import Protocol, TypeVar

import numpy as np

from spatialmw.config.solver import Solver
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.convergence import Convergence, not_converged

LONGEST_STEP = 4.0  # unknowns are logs, so no quantity moves more than 55-fold in one step
SHORTEST_STEP = 1e-3
NEWTON_ITERATIONS = 40
RUNAWAY = 40.0  # an adjustment that has gone this far is heading for infinity
ROUNDING_ERROR = 1e-13


class Point(Protocol):
    @property
    def unknowns(self) -> Floats: ...

    @property
    def residual(self) -> Floats: ...

    def newton_step(self, damping: float = 0.0) -> Floats: ...


P = TypeVar("P", bound=Point)


def solve_newton(evaluate: Callable[[Floats], P], start: Floats, solver: Solver, what: str) -> tuple[P, Convergence]:
    """The point at which no residual exceeds the tolerance. `what` names the problem in the error."""
    iterations = 0
    # A trial step may overflow; its residual is then not finite, and the step is rejected.
    with np.errstate(all="ignore"):
        for advance, budget in ((_line_search, NEWTON_ITERATIONS), (_adjust, solver.max_iterations)):
            point = evaluate(start)
            while _error(point) > solver.tolerance and iterations < min(budget, solver.max_iterations):
                iterations += 1
                following = advance(evaluate, point)
                if following is None or (advance is _adjust and np.abs(following.unknowns - start).max() > RUNAWAY):
                    break
                point = following
            if _error(point) <= max(solver.tolerance, ROUNDING_ERROR) or iterations == solver.max_iterations:
                break
    record = Convergence(iterations, _error(point))
    if not record.residual <= solver.tolerance:
        raise not_converged(what, record, solver)
    return point, record


def _error(point: Point) -> float:
    return float(np.abs(point.residual).max())


def _step(point: Point, damping: float) -> Floats:
    try:
        return point.newton_step(damping)
    except np.linalg.LinAlgError:
        return np.full_like(point.residual, np.nan)


def _line_search(evaluate: Callable[[Floats], P], point: P) -> P | None:
    step = _step(point, 0.0)
    error = np.linalg.norm(point.residual)
    length = longest = min(1.0, LONGEST_STEP / np.abs(step).max())
    while length > SHORTEST_STEP * longest:
        trial = evaluate(point.unknowns + length * step)
        if np.linalg.norm(trial.residual) < (1 - 1e-4 * length) * error:
            return trial
        length /= 2
    return None


def _adjust(evaluate: Callable[[Floats], P], point: P) -> P | None:
    size = np.linalg.norm(point.residual)
    for damping in _error(point) * 4.0 ** np.arange(12):
        step = _step(point, damping)
        trial = evaluate(point.unknowns + step)
        # A step is trusted if it goes the way of the adjustment and lands about where J said it would.
        surprise = np.linalg.norm(trial.residual + damping * step)
        if step @ point.residual < 0 and surprise < size / 2 and np.abs(step).max() <= LONGEST_STEP:
            return trial
    return None
