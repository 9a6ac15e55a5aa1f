"""A sparse L with L'L ≈ (A'A)⁻¹, for any subset of A's columns (a factorised sparse approximate inverse).

Each column is regressed on the few larger columns that are most like it. Its row of L holds the coefficients, so the
columns of A L' are the standardised residuals, which are nearly orthonormal. The columns with the least residual set
the pace of an iteration, so they are regressed again, on more columns and with no entry neglected.
"""

from typing import Any

import numpy as np
from scipy.sparse import csr_array

from spatialmw.numerics.arrays import Floats, Ints, Mask
from spatialmw.numerics.columns import RIDGE, Columns

REGRESSORS, CANDIDATES = 8, 20
WORST_SHARE, WORST_REGRESSORS = 0.005, 40
WORST_INFLATION = 7.0  # a column's length over its residual's. Below this, none counts among the worst
BATCH = 4096  # regressions at a time, to stay in the cache


class ApproximateInverse:
    def __init__(self, columns: Columns, size: Floats) -> None:
        """`size` says which columns are the larger."""
        self._columns, self._rank = columns, np.argsort(np.argsort(size, kind="stable")).astype(np.int32)
        pairs = columns.cosines.tocoo(copy=False)
        larger = np.flatnonzero(self._rank.take(pairs.col) > self._rank.take(pairs.row))
        column = pairs.row[larger]
        order = larger[np.argsort(2.0 * column - pairs.data[larger], kind="stable")]  # the most alike first
        place = np.arange(len(column)) - np.searchsorted(column, np.arange(len(size), dtype=column.dtype))[column]
        kept = place < CANDIDATES
        # Here and in `_chosen`, which starts with it, the column itself fills the places left over.
        self._candidates = np.repeat(np.arange(len(size), dtype=np.int32)[:, None], CANDIDATES + REGRESSORS, axis=1)
        self._candidates[column[kept], place[kept]] = pairs.col[order[kept]]
        self._chosen = np.repeat(self._candidates[:, -1:], 1 + REGRESSORS, axis=1)
        self._weights, self._free = np.zeros(self._chosen.shape), np.zeros(len(size), bool)
        self._exact: dict[bytes, Floats] = {}

    def factor(self, free: Mask) -> Any:
        """L for the `free` columns. Only the regressions that have changed since the last call are run again."""
        changed, self._free = free != self._free, free.copy()
        touched = np.flatnonzero(free & changed.take(self._candidates).any(axis=1))
        for start in range(0, len(touched), BATCH):
            batch = touched[start : start + BATCH]
            candidates = self._candidates[batch]
            usable = free.take(candidates)
            chosen = candidates[usable & (usable.cumsum(axis=1) <= REGRESSORS)].reshape(-1, REGRESSORS)
            stale = (chosen != self._chosen[batch, 1:]).any(axis=1) | changed[batch]
            if len(batch := batch[stale]):
                self._chosen[batch, 1:] = chosen[stale]
                self._weights[batch] = self._regress(self._chosen[batch])

        count, inflation = free.sum(), self._weights[:, 0] * self._columns.length * free
        worst = inflation > max(WORST_INFLATION, np.quantile(inflation, 1 - WORST_SHARE))
        rest, exact = free & ~worst, [self._regress_exactly(column) for column in np.flatnonzero(worst)]
        widths = np.r_[0, np.full(count - len(exact), 1 + REGRESSORS), [len(chosen) for chosen, _ in exact]]
        rows = [(self._chosen[rest].ravel(), self._weights[rest].ravel()), *exact]
        chosen, weights = map(np.concatenate, zip(*rows, strict=True))
        places = free.cumsum(dtype=np.int32) - 1
        return csr_array((weights, places.take(chosen), widths.cumsum(dtype=np.int32)), shape=(count, count))

    def _regress(self, chosen: Ints) -> Floats:
        unit = np.eye(1 + REGRESSORS)
        i, j = np.triu_indices(len(unit), 1)
        found = self._columns.cosines[chosen[:, i].ravel(), chosen[:, j].ravel()].reshape(len(chosen), -1)
        blocks = np.tile(unit * (1 + RIDGE), (len(chosen), 1, 1))
        blocks[:, i, j] = blocks[:, j, i] = found * (chosen[:, j] != chosen[:, :1])
        weights = np.linalg.solve(blocks, unit[0])
        return weights / np.sqrt(weights[:, :1]) / self._columns.length[chosen]

    def _regress_exactly(self, column: Any) -> tuple[Ints, Floats]:
        others = self._columns.like(column)
        others = others[self._free[others] & (self._rank[others] > self._rank[column])]
        chosen = np.append(column, others[:WORST_REGRESSORS])
        if (key := chosen.tobytes()) not in self._exact:
            weights = np.linalg.solve(self._columns.dense(chosen)[2], np.eye(len(chosen))[0])
            self._exact[key] = weights / np.sqrt(weights[0])
        return chosen, self._exact[key]
