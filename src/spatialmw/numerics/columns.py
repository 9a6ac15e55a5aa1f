"""The columns of a sparse matrix A with no negative entry, and which of them are alike."""

from typing import Any

import numpy as np

from spatialmw.numerics.arrays import Floats, Ints

NEGLIGIBLE = 0.01  # of a column's length
WORK = 8  # the multiplications that the cosines may take, for each entry of A
RIDGE = 1e-12  # keeps equal columns solvable


class Columns:
    def __init__(self, matrix: Any) -> None:
        """`matrix` has no empty column."""
        self.transposed = matrix.T.tocsr()
        self.length = np.sqrt(np.add.reduceat(self.transposed.data**2, self.transposed.indptr[:-1]))
        self.cosines = self._cosines()

    def _cosines(self) -> Any:
        """From the large entries only, so that time and memory stay in proportion to A's. The diagonal is short."""
        large, least = self.transposed.copy(), NEGLIGIBLE
        large.data /= np.repeat(self.length, np.diff(large.indptr))
        while True:
            large.data *= large.data >= least
            large.eliminate_zeros()
            if (np.bincount(large.indices) ** 2).sum() <= WORK * self.transposed.nnz:
                return (large @ large.T).T.tocsr()  # the same matrix, and the quickest way to sort its rows
            least *= 2

    def like(self, column: Any) -> Ints:
        """The others that overlap it, the most alike first."""
        own = slice(*self.cosines.indptr[column : column + 2])
        others = self.cosines.indices[own][np.argsort(-self.cosines.data[own], kind="stable")]
        return others[others != column]

    def dense(self, chosen: Ints) -> tuple[Ints, Floats, Floats]:
        """The rows that a few columns touch, those columns as [column, row], and their part of A'A."""
        starts, ends = self.transposed.indptr[chosen], self.transposed.indptr[chosen + 1]
        owner = np.repeat(np.arange(len(chosen)), ends - starts)
        entries = np.arange(len(owner)) + (ends - np.cumsum(ends - starts))[owner]
        rows, places = np.unique(self.transposed.indices[entries], return_inverse=True)
        block = np.zeros((len(chosen), len(rows)))
        block[owner, places] = self.transposed.data[entries]
        return rows, block, block @ block.T + np.diag(RIDGE * self.length[chosen] ** 2)
