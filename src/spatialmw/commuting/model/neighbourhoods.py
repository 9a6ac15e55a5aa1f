"""The economy as each cluster of locations sees it: its neighbours one by one, and the rest in groups.

The groups grow with distance, so a view has a few hundred locations however large the nation is. A shock is first
solved in its own cluster's view. Each view's Jacobian then corrects its own cluster's unknowns, and together they
stand in for the nation's, which is never formed.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import sparse

from spatialmw.commuting.model.markets import Markets
from spatialmw.numerics.arrays import Floats, Ints
from spatialmw.numerics.chord import Chord
from spatialmw.numerics.threads import map_in_threads
from spatialmw.places import Places

CLUSTER, NEIGHBOURS = 128, 50  # the most locations in a cluster; those around it that are seen one by one
SPREAD = 12  # a group may hold one location for every so many that lie between it and those neighbours
START_STEPS = 3


@dataclass(frozen=True)
class View:
    markets: Markets
    chord: Chord
    group: Ints  # of each of the nation's locations
    own: Ints  # the cluster's unknowns, among the nation's
    steer: Floats  # their rows of the inverse Jacobian


class Neighbourhoods:
    def __init__(self, markets: Markets, places: Places) -> None:
        size, lat, lon = len(places), np.radians(places.lat), np.radians(places.lon)
        self._points = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
        self._markets, self._order = markets, _tree_order(self._points)
        # Every group is a run of that order, so trade between any two is a difference of these sums.
        sums = np.zeros((size + 1, size + 1))
        for row, buyer in enumerate(self._order):
            sums[row + 1, 1:] = sums[row, 1:] + (markets.spending[buyer] * markets.trade[buyer, self._order]).cumsum()
        edges = _edges(size, int(np.ceil(np.log2(size / CLUSTER))))
        clusters = [self._order[first:last] for first, last in pairwise(edges)]
        cuts = [self._cuts(cluster) for cluster in clusters]
        self._views = map_in_threads(lambda pair: self._view(*pair, sums), zip(clusters, cuts, strict=True))
        self.cluster = np.repeat(np.arange(len(clusters)), np.diff(edges))[self._order.argsort()]

        # Views share most of their groups, so each distinct group's mean is taken once.
        runs, seen = np.unique(np.vstack([list(pairwise(cut)) for cut in cuts]), axis=0, return_inverse=True)
        inside = self._order[np.concatenate([np.arange(*run) for run in runs])]
        member = sparse.csr_array((np.ones(len(inside)), inside, np.append(0, np.diff(runs).cumsum())))
        means = [member * weight.T / (member @ weight) for weight in (markets.wage_bill, markets.spending)]
        self._means = sparse.block_diag(means, "csr", np.float32)
        ends = np.cumsum([len(cut) - 1 for cut in cuts])[:-1]
        self._seen = [np.append(rows, rows + len(runs)) for rows in np.split(seen, ends)]

    def start(self, shocks: Floats, cluster: Ints) -> Floats:
        """The response to each column of log productivities, in the view of the cluster given for it.

        `cluster` must be sorted.
        """
        means, starts = self._means[:, : len(shocks)] @ shocks.astype(np.float32), []
        for index in np.unique(cluster):
            view, cases = self._views[index], cluster == index
            size = len(view.markets.wage)
            markets = replace(view.markets, log_productivity=means[self._seen[index][:size]].compress(cases, axis=1))
            unknowns = np.zeros((2 * size, cases.sum()), dtype=np.float32)
            with np.errstate(all="ignore"):
                for _ in range(START_STEPS):
                    unknowns -= view.chord.step(markets.residual(unknowns))
            starts.append(unknowns[np.append(view.group, view.group + size)])
        return np.hstack(starts)

    def step(self, gaps: Floats) -> Floats:
        """Nearly the inverse of the nation's Jacobian, times `gaps`."""
        means, moves = self._means @ gaps.astype(np.float32, copy=False), np.empty(gaps.shape, dtype=np.float32)
        for view, seen in zip(self._views, self._seen, strict=True):
            moves[view.own] = view.steer @ means[seen]
        return moves

    def _cuts(self, cluster: Ints) -> Ints:
        """Where the cluster's view divides the order: each part of the tree is halved until it is small enough."""
        size, cosine = len(self._order), (self._points[cluster] @ self._points[self._order].T).max(axis=0)
        allowed = np.maximum(((-cosine).argsort().argsort() - len(cluster) - NEIGHBOURS) / SPREAD, 1)
        cuts = [np.array([0, size])]
        for depth in range((size - 1).bit_length()):
            edges = _edges(size, depth)
            cuts.append(_edges(size, depth + 1)[1::2][np.diff(edges) > np.minimum.reduceat(allowed, edges[:-1])])
        return np.unique(np.concatenate(cuts))

    def _view(self, cluster: Ints, cuts: Ints, sums: Floats) -> View:
        nation, size = self._markets, len(cuts) - 1
        member = sparse.csr_array((np.ones(len(self._order)), self._order, cuts))
        jobs, wage_bill, spending = member @ nation.jobs, member @ nation.wage_bill, member @ nation.spending
        commuting, wage = member @ nation.commuting @ member.T, wage_bill / jobs
        markets = replace(
            nation,
            commuting=commuting,
            trade=np.diff(np.diff(sums[np.ix_(cuts, cuts)], axis=0)) / spending,
            log_productivity=np.zeros((size, 1)),
            wage=wage,
            jobs=jobs,
            spending=spending,
            deficit=spending - commuting @ wage,  # a group has one wage, which moves some income
            regions=sparse.csr_array(np.ones((1, size))),
            wage_bill=wage_bill,
        ).in_single_precision()
        chord, group = Chord(markets.derivative, 2 * size), member.tocsc().indices
        wanted = np.eye(2 * size, dtype=np.float32)[:, np.append(group[cluster], group[cluster] + size)]
        return View(markets, chord, group, np.append(cluster, cluster + len(group)), chord.step(wanted, True).T)


def _edges(size: int, depth: int) -> Ints:
    """Of the runs that come of halving `depth` times."""
    return np.arange(2**depth + 1) * size >> depth


def _tree_order(points: Floats) -> Ints:
    """Locations in an order whose halves, quarters and so on are compact on the map."""
    order = np.arange(len(points))
    for depth in range((len(order) - 1).bit_length()):
        edges, placed = _edges(len(order), depth), points[order]
        run = np.repeat(np.arange(2**depth), np.diff(edges))
        centred = placed - (np.add.reduceat(placed, edges[:-1]) / np.diff(edges)[:, None])[run]
        longer = np.add.reduceat(centred**2, edges[:-1]).argmax(axis=1)
        order = order[np.lexsort((np.choose(longer[run], placed.T), run))]
    return order
