"""Sparse least squares over x ≥ 0 with a fixed total, where a few neighbouring columns are nearly dependent.

With the pull g = A'(b − A x) − λ, and λ the total's multiplier, x is optimal if

    g = 0 and x ≥ 0 in the free columns          g ≤ 0 and x = 0 in the others

Each round takes a few preconditioned conjugate-gradient steps in the free columns, and then frees or fixes those that
break an inequality (a primal-dual active set). That can cycle among columns that are alike, so the last few are
settled by an exact solution in each one's neighbourhood, which widens each time that the column is wrong again.
"""

from collections.abc import Iterator
from itertools import chain, count
from typing import Any

import numpy as np

from spatialmw.numerics.approximate_inverse import ApproximateInverse
from spatialmw.numerics.arrays import Floats, Ints, Mask
from spatialmw.numerics.columns import Columns

TOLERANCE = 1e-11  # the move that a column would make on its own, against its start
ROUNDING = 1e-15  # of the target: a tiny column beside a large one can do no better
FIRST_STEPS = 5  # of a round. Later ones are longer, since what remains is harder to tell
FEW_SHARE, FEW = 0.005, 10  # up to either, the wrong columns are settled one by one
NEIGHBOURS, FURTHEST, LARGEST = 60, 4, 600  # a neighbourhood: of one column, in links, and in all


def fit_with_total(matrix: Any, target: Floats, start: Floats, most_steps: int) -> Floats | None:
    """The best x with the total of `start`, which is positive, or None if `most_steps` do not find it.

    `matrix` is sparse, has no negative entry, and should have independent columns: ties are broken arbitrarily.
    """
    columns = Columns(matrix)
    inverse, back = ApproximateInverse(columns, start), columns.transposed
    allowed = TOLERANCE * columns.length**2 * start + ROUNDING * (back @ np.abs(target))
    x, free, tries = start.copy(), np.ones(len(start), bool), np.zeros(len(start), np.int64)
    for rounds in count():
        length = FIRST_STEPS + rounds // 2
        steps = _descend(back[free], inverse.factor(free), target, x[free], start.sum(), allowed[free])
        for taken, (own, residual, level, settled) in enumerate(steps):
            if (most_steps := most_steps - 1) < 0:
                return None
            if settled or (taken and taken % length == 0):
                x, pull = np.zeros(len(x)), back @ residual - level
                x[free] = own
                wrong = np.where(free, x < 0, pull > allowed)
                if wrong.any():
                    break
                if settled:
                    return x
        # Settling takes λ as given, which will not do if a neighbourhood is most of the problem.
        if wrong.sum() > max(FEW_SHARE * len(x), FEW) or len(x) < 2 * NEIGHBOURS:
            # A column is not freed by a pull that fixing its negative neighbours would take away.
            relief = columns.length * (columns.cosines @ (np.maximum(-x, 0) * columns.length))
            free ^= wrong & (free | (pull > relief / 2))
        else:
            tries += wrong
            _settle(columns, residual, level, x, free, tries * wrong)
    return None


def _descend(
    back: Any, factor: Any, target: Floats, x: Floats, total: float, allowed: Floats
) -> Iterator[tuple[Floats, Floats, float, bool]]:
    """Conjugate gradients that keep the total, without bounds: x, b − A x, λ, and whether every pull is `allowed`."""
    matrix, transposed = back.T, factor.T
    spread = transposed @ (factor @ np.ones(len(x)))
    spread /= spread.sum()  # the cheapest way to add one to the total
    x += spread * (total - x.sum())
    residual, direction, last = target - matrix @ x, np.zeros(len(x)), 1.0
    while True:
        pull = back @ residual
        level = spread @ pull
        pull -= level
        yield x, residual, level, bool((np.abs(pull) <= allowed).all())
        half = factor @ pull
        size = half @ half
        direction, last = transposed @ half + size / last * direction, size
        change = matrix @ direction
        stride = size / (change @ change)
        x += stride * direction
        residual -= stride * change


def _settle(columns: Columns, residual: Floats, level: float, x: Floats, free: Mask, reach: Ints) -> None:
    """Solve around each column that has a `reach`, with the other columns and λ as they are. Works in place."""
    for column in np.flatnonzero(reach):
        if not reach[column]:
            continue
        near = _around(columns, column, reach[column])
        rows, block, gram = columns.dense(near)
        found = _pivot(gram, block @ residual[rows] - level + gram @ x[near], free[near])
        residual[rows] -= (found - x[near]) @ block
        x[near], free[near] = found, found > 0
        reach[near[: NEIGHBOURS // 4]] = 0  # the others were solved without their own neighbours


def _around(columns: Columns, column: Any, reach: int) -> Ints:
    """The column, those most like it, those most like them, and so on `reach` times. The nearest come first."""
    near = [column]
    for _ in range(min(reach, FURTHEST)):
        near = list(dict.fromkeys(chain(near, *(columns.like(other)[:NEIGHBOURS] for other in near))))
    return np.array(near[:LARGEST])


def _pivot(gram: Floats, pull: Floats, free: Mask) -> Floats:
    """The x ≥ 0 that minimises x' gram x / 2 − pull' x. Changing only the first wrong column cannot cycle (Murty)."""
    for _ in range(10 * len(pull)):  # except by rounding. The next round checks the result
        x = np.zeros(len(pull))
        x[free] = np.linalg.solve(gram[free][:, free], pull[free])
        wrong = np.where(free, x < 0, pull > gram @ x)
        if not wrong.any():
            break
        free[wrong.argmax()] ^= True
    return x
