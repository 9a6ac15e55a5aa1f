"""The Newton step's linear system, once the odds have been eliminated workplace by workplace.

What remains, the `rest`, is each location's rent and each group's log Σψ. A zone's system is formed and factorised.
A large economy's is only ever multiplied by a vector, which costs one pass over the pairs, and is solved by GMRES.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from spatialmw.city.model.pairs import Pairs
from spatialmw.numerics.arrays import Floats

MOST_DENSE = 300  # locations
TOLERANCE = 1e-11
RESTART, CYCLES = 100, 3


@dataclass(frozen=True)
class ReducedSystem:
    """`a_on_b` is the slope of a's error in b. Excess supply and the sums' errors have slope −1 in the sums."""

    pairs: Pairs
    odds_on_excess: Floats  # [workplace, group, group]: the fall in the odds that cancels an excess
    excess_on_rent: Floats  # [group, pair]
    rent_on_odds: Floats  # [group, pair]
    rent_on_rent: float
    rent_on_sum: Floats  # [group, residence]
    sum_on_odds: Floats  # [group, workplace]
    sum_on_rent: Floats  # [group, residence]

    def solve(self, odds_alone: Floats, errors: Floats, accuracy: float) -> tuple[Floats, Floats]:
        """The step in the odds, by workplace and then group, and in the rest.

        `odds_alone` is the fall in the odds that would clear labour markets if the rest stood still.
        """
        if self.pairs.locations <= MOST_DENSE:
            return self._direct(odds_alone, errors)
        return self._iterative(odds_alone, errors, accuracy)

    def _direct(self, odds_alone: Floats, errors: Floats) -> tuple[Floats, Floats]:
        groups, size = self.rent_on_sum.shape
        each, n, i = np.arange(groups), self.pairs.residence, self.pairs.workplace
        excess_on_rest = np.zeros((size, groups, size + groups))
        excess_on_rest[i, :, n] = self.excess_on_rent.T
        excess_on_rest[:, each, size + each] = -1.0

        rest_on_odds = np.zeros((size + groups, size, groups))
        rest_on_odds[n, i] = self.rent_on_odds.T
        rest_on_odds[size + each, :, each] = self.sum_on_odds

        rest_on_rest = np.diag(np.concatenate([np.full(size, self.rent_on_rent), -np.ones(groups)]))
        rest_on_rest[:size, size:] = self.rent_on_sum.T
        rest_on_rest[size:, :size] = self.sum_on_rent

        odds_on_rest = (self.odds_on_excess @ excess_on_rest).reshape(size * groups, -1)
        flat = rest_on_odds.reshape(size + groups, -1)
        rest = np.linalg.solve(rest_on_rest - flat @ odds_on_rest, flat @ odds_alone - errors)
        return -(odds_alone + odds_on_rest @ rest), rest

    def _iterative(self, odds_alone: Floats, errors: Floats, accuracy: float) -> tuple[Floats, Floats]:
        from scipy.sparse.linalg import LinearOperator, gmres

        groups, size = self.rent_on_sum.shape
        excess_on_rent = [matrix.T for matrix in self._sparse(self.excess_on_rent)]
        rent_on_odds = self._sparse(self.rent_on_odds)

        def odds_on_rest(rest: Floats) -> Floats:
            excess = np.array([matrix @ rest[:size] for matrix in excess_on_rent]).T - rest[size:]
            return np.einsum("ist,it->is", self.odds_on_excess, excess).ravel()

        def rest_on_odds(odds: Floats) -> Floats:
            by_group = odds.reshape(size, groups).T
            rent = sum(matrix @ own for matrix, own in zip(rent_on_odds, by_group, strict=True))
            return np.append(rent, (self.sum_on_odds * by_group).sum(axis=1))

        def product(rest: Floats) -> Floats:
            rent, sums = rest[:size], rest[size:]
            own = np.concatenate([self.rent_on_rent * rent + sums @ self.rent_on_sum, self.sum_on_rent @ rent - sums])
            return own - rest_on_odds(odds_on_rest(rest))

        # The preconditioner is the diagonal: how each rent's error, with the odds cleared, moves with that rent.
        through_odds = np.zeros((1, len(self.pairs.cost)))
        for s, own in enumerate(self.odds_on_excess.transpose(1, 2, 0)):
            through_odds += self.rent_on_odds[s] * np.einsum(
                "tp,tp->p", self.pairs.at_workplace(own), self.excess_on_rent
            )
        diagonal = np.append(self.rent_on_rent - self.pairs.by_residence(through_odds), -np.ones(groups))
        target = rest_on_odds(odds_alone) - errors
        if not np.isfinite(target + diagonal).all():
            raise np.linalg.LinAlgError("The system is not finite.")
        scaled = LinearOperator((size + groups,) * 2, lambda values: product(values / diagonal), dtype=float)
        values, failed = gmres(scaled, target, rtol=accuracy, restart=RESTART, maxiter=CYCLES)
        if failed:
            raise np.linalg.LinAlgError("GMRES did not converge.")
        rest = values / diagonal
        return -(odds_alone + odds_on_rest(rest)), rest

    def _sparse(self, values: Floats) -> list[Any]:
        """[group, pair] as each group's [residence, workplace]."""
        from scipy.sparse import csr_array

        order, columns, starts = self.pairs.compressed
        return [csr_array((row[order], columns, starts), shape=(self.pairs.locations,) * 2) for row in values]
