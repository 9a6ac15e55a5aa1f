"""Poisson regression of stacked square matrices on one regressor, with an effect for each row and each column.

Given the slope β and the column effects c, the row effects make each row add up, which leaves the concave

    Σ y_ni (β x_ni + c_i) − Σ_n y_n· log Σ_i exp(β x_ni + c_i)

Newton's method maximises it, with one small linear system for each matrix. Arrays are [matrix, row, column].
"""

from dataclasses import dataclass

import numpy as np

from spatialmw.errors import ConvergenceError, NotIdentifiedError
from spatialmw.numerics.arrays import Floats, Mask, divide, log_or

MOST_ITERATIONS = 100
LONGEST_STEP = 10.0  # in any log mean
NEGLIGIBLE = 1e-14  # the regressor's variance that the effects leave, over its mean square


@dataclass(frozen=True)
class Gravity:
    slope: float
    columns: Floats  # their effects, [matrix, column]
    used: Mask
    scores: Floats
    information: float  # one over the slope's variance, if the cells are independent Poisson counts

    @property
    def parameters(self) -> int:
        """As the regression layer counts them."""
        return int(self.used.any(axis=1).sum() + self.used.any(axis=2).sum())


def fit_gravity(counts: Floats, regressor: Floats, cells: Mask, start: Gravity | None = None) -> Gravity:
    used = _informative(counts, cells)
    y = counts * used
    rows, columns, off = y.sum(axis=2, keepdims=True), y.sum(axis=1), np.where(used, 0.0, -1e300)
    x = (regressor - divide((y * regressor).sum(axis=2, keepdims=True), rows)) * used
    size = np.vdot(y, regressor**2)

    def evaluate(slope: float, effects: Floats) -> tuple[Floats, float]:
        index = slope * x + effects[:, None] + off
        index -= index.max(axis=2, keepdims=True)
        weight = np.exp(index)
        total = weight.sum(axis=2, keepdims=True)
        return weight / total, float(np.vdot(y, index) - np.vdot(rows, np.log(total)))

    slope, effects = (start.slope, start.columns) if start else (0.0, log_or(columns, 0.0))
    share, likelihood = evaluate(slope, effects)
    for iteration in range(MOST_ITERATIONS):
        mean = share * rows
        within = x - (share * x).sum(axis=2, keepdims=True)
        sides = np.stack([(mean * within).sum(axis=1), columns - mean.sum(axis=1)], axis=2)
        absorbed, alone = np.linalg.solve(_curvature(mean, share, columns), sides).transpose(2, 0, 1)
        within -= absorbed[:, None] - share @ absorbed[:, :, None]
        information, scores = float(np.vdot(mean, within**2)), (y - mean) * within
        if not information > NEGLIGIBLE * size:
            if iteration:
                break
            raise NotIdentifiedError("the effects absorb the regressor")
        step = scores.sum() / information
        if abs(step) <= 1e-10 * (1 + abs(slope)) and np.abs(sides[..., 1]).sum() <= 1e-10 * rows.sum():
            return Gravity(float(slope), effects, used, scores, information)
        moves = alone - step * absorbed
        length = LONGEST_STEP / max(LONGEST_STEP, np.ptp(moves, axis=1).max())
        while True:
            share, reached = evaluate(slope + length * step, effects + length * moves)
            if reached >= likelihood - 1e-12 * rows.sum() or length < 1e-9:
                break
            length /= 2
        slope, effects, likelihood = slope + length * step, effects + length * moves, reached
    raise ConvergenceError(
        "The Poisson regression of the flows did not converge; distance may predict their zeros perfectly. "
        "Use larger areas or more years, or set parameters.epsilon."
    )


def _informative(counts: Floats, cells: Mask) -> Mask:
    """Without the rows and columns that are all zero or hold one cell, which their effects fit exactly."""
    while True:
        kept, positive = cells.copy(), cells & (counts > 0)
        for axis in (1, 2):
            kept &= positive.any(axis=axis, keepdims=True) & (cells.sum(axis=axis, keepdims=True) > 1)
        if (kept == cells).all():
            return kept
        cells = kept


def _curvature(mean: Floats, share: Floats, columns: Floats) -> Floats:
    """In the column effects. The diagonal is summed from the rest, which keeps its digits when few commute."""
    curvature, own = -mean.transpose(0, 2, 1) @ share, np.arange(mean.shape[2])
    curvature[:, own, own] = 0
    # The effects' level is free, once for each unconnected block; the ridge leaves it where it is.
    curvature[:, own, own] = 1e-12 * columns + (columns == 0) - curvature.sum(axis=2)
    return curvature
