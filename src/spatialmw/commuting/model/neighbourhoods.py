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

CLUSTER, NEIGHBOURS = 256, 200  # the most locations in a cluster; those around it that are seen one by one
STEERING_NEIGHBOURS = 50  # a correction needs fewer
SPREAD = 12  # a group may hold one location for every so many that lie between it and those neighbours
SINGLE_STEPS = 3  # in a view, before one in double precision


@dataclass(frozen=True)
class View:
    unknown: Ints  # which of the view's unknowns stands for each of the nation's
    own: Ints  # the cluster's unknowns, among the nation's
    steer: Floats  # their rows of the inverse Jacobian, for gaps that are even between the cuts
    cuts: Ints
    shocks: Ints  # those that are solved here
    answers: Floats  # [unknown, shock]
    outskirts: Floats  # the answers for groups, and for other locations times their share of commuting with groups


class Neighbourhoods:
    def __init__(self, markets: Markets, places: Places, shocks: sparse.csc_array) -> None:
        """`shocks` holds log productivities, [location, shock]."""
        size, lat, lon = len(places), np.radians(places.lat), np.radians(places.lon)
        self._points = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
        self._markets, self._shocks, self._order = markets, shocks, _tree_order(self._points)
        # Every group is a run of that order, so trade between any two is a difference of these sums.
        sums = np.zeros((size + 1, size + 1))
        for row, buyer in enumerate(self._order):
            sums[row + 1, 1:] = sums[row, 1:] + (markets.spending[buyer] * markets.trade[buyer, self._order]).cumsum()
        edges = _edges(size, int(np.ceil(np.log2(size / CLUSTER))))
        clusters = [self._order[first:last] for first, last in pairwise(edges)]
        self.views = map_in_threads(lambda cluster: self._view(cluster, sums), clusters)

        # Views share most of their groups, so each distinct group's mean is taken once.
        cuts = [view.cuts for view in self.views]
        runs, seen = np.unique(np.vstack([list(pairwise(cut)) for cut in cuts]), axis=0, return_inverse=True)
        inside = self._order[np.concatenate([np.arange(*run) for run in runs])]
        member = sparse.csr_array((np.ones(len(inside)), inside, np.append(0, np.diff(runs).cumsum())))
        means = [member * weight.T / (member @ weight) for weight in (markets.wage_bill, markets.spending)]
        self._means = sparse.block_diag(means, "csr", np.float32)
        ends = np.cumsum([len(cut) - 1 for cut in cuts])[:-1]
        self._seen = [np.append(rows, rows + len(runs)) for rows in np.split(seen, ends)]

    def step(self, gaps: Floats) -> Floats:
        """Nearly the inverse of the nation's Jacobian, times `gaps`."""
        means, moves = self._means @ gaps.astype(np.float32, copy=False), np.empty(gaps.shape, dtype=np.float32)
        for view, seen in zip(self.views, self._seen, strict=True):
            moves[view.own] = view.steer @ means[seen]
        return moves

    def _cuts(self, beyond: Ints) -> Ints:
        """Where a view divides the order, given each location's rank beyond the neighbours.

        Each part of the tree is halved until it is small enough.
        """
        size, allowed = len(beyond), np.maximum(beyond / SPREAD, 1)
        cuts = [np.array([0, size])]
        for depth in range((size - 1).bit_length()):
            edges = _edges(size, depth)
            cuts.append(_edges(size, depth + 1)[1::2][np.diff(edges) > np.minimum.reduceat(allowed, edges[:-1])])
        return np.unique(np.concatenate(cuts))

    def _view(self, cluster: Ints, sums: Floats) -> View:
        cosine = (self._points[cluster] @ self._points[self._order].T).max(axis=0)
        rank = (-cosine).argsort().argsort() - len(cluster)
        cuts, fewer = self._cuts(rank - NEIGHBOURS), self._cuts(rank - STEERING_NEIGHBOURS)
        nation, size = self._markets, len(cuts) - 1
        member = sparse.csr_array((np.ones(len(self._order)), self._order, cuts))
        jobs, wage_bill, spending = member @ nation.jobs, member @ nation.wage_bill, member @ nation.spending
        commuting, wage = member @ nation.commuting @ member.T, wage_bill / jobs
        shocks = np.flatnonzero(np.isin(self._shocks.indices[self._shocks.indptr[:-1]], cluster))  # by first location
        markets = replace(
            nation,
            commuting=commuting,
            trade=np.diff(np.diff(sums[np.ix_(cuts, cuts)], axis=0)) / spending,
            log_productivity=(member * nation.wage_bill.T @ self._shocks[:, shocks]).toarray(order="C") / wage_bill,
            wage=wage,
            jobs=jobs,
            spending=spending,
            deficit=spending - commuting @ wage,  # a group has one wage, which moves some income
            regions=sparse.csr_array(np.ones((1, size))),
            wage_bill=wage_bill,
        )
        chord, group = Chord(markets.in_single_precision().derivative, 2 * size), member.tocsc().indices
        unknown, own = np.append(group, group + size), np.append(cluster, cluster + len(group))
        rows = chord.step(np.eye(2 * size, dtype=np.float32)[unknown[own]].T, True).T
        firsts = cuts.searchsorted(fewer[:-1])
        steer = np.add.reduceat(rows, np.append(firsts, firsts + size), axis=1)
        answers = _solve(markets, chord)
        grouped, links = np.diff(cuts) > 1, commuting + commuting.T
        weight = np.tile(np.where(grouped, 1, links @ grouped / links.sum(axis=1)), 2)
        return View(unknown, own, steer, fewer, shocks, answers, (weight[:, None] * answers)[weight > 0])


def _solve(markets: Markets, chord: Chord) -> Floats:
    """A view's unknowns for each of its shocks, or zero where the steps diverge."""
    unknowns = np.zeros((2 * len(markets.wage), markets.log_productivity.shape[1]))
    with np.errstate(all="ignore"):
        for version in [markets.in_single_precision()] * SINGLE_STEPS + [markets]:
            unknowns -= chord.step(version.residual(unknowns.astype(version.wage.dtype, copy=False)))
    return np.where(np.isfinite(unknowns).all(axis=0), unknowns, 0)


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
