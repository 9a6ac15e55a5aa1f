"""Where the sweep starts each shock: at its answer in its cluster's view, plus what that answer is likely to miss.

A view misses the detail within its groups. That is small, so it is linear in how the view's outskirts move, and a
cluster's shocks move them in few distinct ways. So the shocks are solved in waves, the most distinct first. If those
solved so far have moves G and misses M, both [unknown, shock], a later shock with moves g should miss M G⁺ g.
"""

from itertools import pairwise

import numpy as np

from spatialmw.commuting.model.neighbourhoods import View
from spatialmw.numerics.arrays import Floats, Ints
from spatialmw.numerics.threads import map_in_threads

WAVES = (0, 8, 24, 48, 72, 96)  # how many of a cluster's shocks come before each
NOISE = 1e-9  # the faintest pattern of moves that counts, relative to the strongest


class Starts:
    def __init__(self, views: list[View]) -> None:
        self._clusters = map_in_threads(_Cluster, [view for view in views if len(view.shocks)])
        count = sum(len(view.shocks) for view in views)
        self._cluster, self._turn = np.empty((2, count), dtype=np.int64)
        for index, cluster in enumerate(self._clusters):
            self._cluster[cluster.shocks], self._turn[cluster.shocks] = index, np.arange(len(cluster.shocks))
        self.waves = [
            np.concatenate([cluster.shocks[first:last] for cluster in self._clusters])
            for first, last in pairwise((*WAVES, None))
        ]

    def guess(self, block: Ints) -> Floats:
        """The nation's unknowns, for a run of one wave. `learn` must have seen every earlier wave."""
        guesses = np.empty((len(self._clusters[0].missed), len(block)))
        for cluster, turns, cases in self._split(block):
            np.add(cluster.in_view(turns), cluster.likely_miss(turns), out=guesses[:, cases])
        return guesses

    def learn(self, block: Ints, solutions: Floats) -> None:
        for cluster, turns, cases in self._split(block):
            if turns.start < WAVES[-1]:
                cluster.missed[:, turns] = solutions[:, cases] - cluster.in_view(turns)

    def _split(self, block: Ints) -> list[tuple["_Cluster", slice, slice]]:
        """Each cluster in the block, with its shocks' positions in the cluster and in the block."""
        indices, firsts, counts = np.unique(self._cluster[block], return_index=True, return_counts=True)
        return [
            (self._clusters[index], slice(turn, turn + count), slice(first, first + count))
            for index, turn, first, count in zip(indices, self._turn[block[firsts]], firsts, counts, strict=True)
        ]


class _Cluster:
    def __init__(self, view: View) -> None:
        from scipy.linalg import qr

        # The triangle has the same least squares as G, and its pivots put the most distinct shocks first.
        triangle, order = qr(view.outskirts, mode="r", pivoting=True)
        strengths = np.abs(triangle.diagonal()[: WAVES[-1]])
        self._moves = triangle[: np.count_nonzero(strengths > NOISE * strengths[0])].copy()
        self._view, self._order, self.shocks = view, order, view.shocks[order]
        self.missed = np.empty((len(view.unknown), min(len(order), WAVES[-1])), dtype=np.float32)

    def in_view(self, turns: slice) -> Floats:
        return self._view.answers.take(self._order[turns], axis=1).take(self._view.unknown, axis=0)

    def likely_miss(self, turns: slice) -> Floats:
        known = min(max(before for before in WAVES if before <= turns.start), len(self._moves))
        mix = np.linalg.solve(self._moves[:known, :known], self._moves[:known, turns])
        return self.missed[:, :known] @ mix.astype(np.float32)
