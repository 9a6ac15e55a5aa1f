"""Trade between places. Buyer i spends the share (d_ij p_j / P_i)^(1−σ) on the good of seller j."""

from dataclasses import dataclass

import numpy as np

from spatialmw.numerics.arrays import Floats, Mask, divide
from spatialmw.skills.settings import Scale

BLOCK_CELLS = 40_000  # so many stay in the processor's cache between one operation and the next


def scaled(costs: Floats, times: float, scale: Scale) -> Floats:
    if np.isinf(times):
        return np.full_like(costs, np.inf)
    if scale == "power":
        return costs**times
    result = costs * times
    if scale == "margin":
        result += 1 - times
    return result


@dataclass(frozen=True)
class Balance:
    log_index: Floats  # of goods prices, P
    home_share: Floats
    closed: Mask  # the places that cannot trade
    surplus: Floats  # log of exports over imports; zero where closed


@dataclass(frozen=True)
class Trade:
    sigma: float
    away: Floats  # d^(1−σ), [buyer, seller], with zeros on the diagonal
    home: Floats

    @classmethod
    def at(cls, costs: Floats, sigma: float, times: float = 1.0, scale: Scale = "margin") -> "Trade":
        """Trade when the costs between places are `times` those given."""
        away = np.empty_like(costs)
        for rows in _blocks(len(costs)):
            np.power(scaled(costs[rows], times, scale), 1 - sigma, out=away[rows])
        np.fill_diagonal(away, 0.0)
        return cls(sigma, away, np.diag(costs) ** (1 - sigma))

    def balance(self, log_price: Floats, income: Floats) -> Balance:
        """Exports are set against imports, as sales against income would hide the error of a nearly closed place."""
        appeal = np.exp((1 - self.sigma) * log_price)
        own = self.home * appeal
        foreign, demand = np.empty_like(appeal), np.zeros_like(appeal)
        for rows in _blocks(len(appeal)):
            foreign[rows] = self.away[rows] @ appeal
            demand += (income[rows] / (own[rows] + foreign[rows])) @ self.away[rows]
        supply = own + foreign
        surplus = np.log(divide(appeal * demand, income * foreign / supply, 1.0))
        return Balance(np.log(supply) / (1 - self.sigma), own / supply, foreign == 0, surplus)


def _blocks(places: int) -> list[slice]:
    rows = max(1, BLOCK_CELLS // places)
    return [slice(start, start + rows) for start in range(0, places, rows)]
