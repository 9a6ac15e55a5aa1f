"""Travel time from a curve, by Sethian's fast marching with second-order differences: |∇T| = cost.

Cells are settled in order of time. Along each axis a cell looks back to its earlier settled neighbour, T₁, and where
it can to the one beyond, T₂, so that the slope is T − T₁ or else (3T − 4T₁ + T₂) / 2. Where two fronts meet, T₂ may
lie on the other side. That moves a few cells by a percent or two, and keeps results equal to those of scikit-fmm.
"""

import heapq

import numpy as np
from numba import njit

from spatialmw.numerics.arrays import Floats, Ints, Mask

MARGIN = 2  # closed cells around the grid, so that no look leaves it


def travel_time(front: Floats, cost: Floats) -> Floats:
    """From the curve on which `front` is zero. A cell with NaN `cost` is closed, and one not reached is NaN."""
    front = np.pad(np.where(np.isnan(cost), np.nan, front), MARGIN, constant_values=np.nan)
    cost = np.pad(cost, MARGIN, constant_values=np.nan)
    time = (_distance_beside(front) * cost).ravel()
    settled = np.isfinite(time)
    _march(time, settled, front.ravel(), cost.ravel(), np.array([cost.shape[1], 1]))
    return np.where(settled, time, np.nan).reshape(cost.shape)[MARGIN:-MARGIN, MARGIN:-MARGIN]


def _distance_beside(front: Floats) -> Floats:
    """To the curve, for the cells next to it; infinite for the rest."""
    with np.errstate(divide="ignore", invalid="ignore"):
        nearness = np.zeros((2, *front.shape))
        for axis, shift in ((0, -1), (0, 1), (1, -1), (1, 1)):
            other = np.roll(front, shift, axis)
            nearness[axis] = np.maximum(nearness[axis], np.where(front * other < 0, 1 - other / front, 0))
        return np.where(front == 0, 0, 1 / np.hypot(*nearness))


@njit(cache=True)
def _march(time: Floats, settled: Mask, front: Floats, cost: Floats, strides: Ints) -> None:
    waiting = [(0.0, cell) for cell in np.flatnonzero(settled)]
    while waiting:
        found, cell = heapq.heappop(waiting)
        if found and (settled[cell] or found != time[cell]):
            continue
        settled[cell] = True
        for stride in (-strides[0], strides[0], -strides[1], strides[1]):
            near = cell + stride
            near += stride * settled[near]  # a settled neighbour passes the news on to the cell beyond it
            if not (settled[near] or np.isnan(cost[near])):
                time[near] = _arrival(time, settled, front, cost[near], near, strides)
                heapq.heappush(waiting, (time[near], near))


@njit(cache=True)
def _arrival(time: Floats, settled: Mask, front: Floats, cost: float, cell: int, strides: Ints) -> float:
    """The larger root of Σ weight (T − base)² = cost², or else the soonest arrival along one axis."""
    a, b, c, alone = 0.0, 0.0, -(cost**2), np.inf
    for stride in strides:
        first = second = np.inf
        for step in (-stride, stride):
            near, far = cell + step, cell + 2 * step
            if settled[near] and time[near] < first:
                first = time[near]
                if settled[far] and time[far] <= first:
                    across = front[far] * front[near] < 0 or front[far] * front[cell] < 0
                    second = -time[far] if across else time[far]
        if first < np.inf:
            base, weight = ((4 * first - second) / 3, 2.25) if second < np.inf else (first, 1.0)
            a, b, c = a + weight, b + weight * base, c + weight * base**2
            alone = min(alone, base + cost / np.sqrt(weight))
    return (b + np.sqrt(b * b - a * c)) / a if b * b >= a * c else alone
