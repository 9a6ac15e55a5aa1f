"""The canonical model: skilled and unskilled labour in a CES technology, with competitive prices.

A log wage is p_i + e with e ~ N(0, D²), and whoever falls below the minimum is out of work.
Prices are marginal products, p_i = log α_i + log(F / N_i) / E, and so depend on log(N_1 / N_2) alone.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.roots import increasing_roots
from spatialmw.regional.model.normal import density
from spatialmw.regional.settings import CesProcess


@dataclass(frozen=True)
class CesMarket:
    """Any number of labour markets. Arrays by skill put it first, the skilled before the unskilled."""

    skilled: Floats
    minimum: Floats
    process: CesProcess

    @cached_property
    def shares(self) -> Floats:
        return np.stack([self.skilled, 1 - self.skilled])

    def _prices_at(self, log_ratio: Floats) -> tuple[Floats, Floats]:
        """Log prices, and the skilled share of output."""
        elasticity, alpha = self.process.substitution, self.process.alpha
        rho = 1 - 1 / elasticity
        skilled_term = alpha * np.exp(rho * log_ratio)
        per_unskilled = np.log(skilled_term + 1 - alpha) / rho if rho else alpha * log_ratio
        prices = [
            np.log(alpha) + (per_unskilled - log_ratio) / elasticity,
            np.log(1 - alpha) + per_unskilled / elasticity,
        ]
        return np.stack(prices), skilled_term / (skilled_term + 1 - alpha)

    @cached_property
    def prices(self) -> Floats:
        spread, bill = self.process.dispersion, self.process.labor_input == "wage_bill"
        supply = np.log(self.skilled / (1 - self.skilled))

        def excess(log_ratio: Floats) -> tuple[Floats, Floats]:
            prices, share = self._prices_at(log_ratio)
            z = spread - (self.minimum - prices) / spread
            working = ndtr(z)
            log_input, response = np.log(working) + bill * prices, bill + density(z) / (spread * working)
            slope = 1 + (response[0] * (1 - share) + response[1] * share) / self.process.substitution
            return log_ratio - supply - log_input[0] + log_input[1], slope

        value, slope = excess(supply)
        reach = np.abs(value)  # the slope is at least 1
        root = increasing_roots(excess, supply - reach, supply + reach, supply - value / slope, "The price of skill")
        return self._prices_at(root)[0]

    def _z(self, wage: Floats) -> Floats:
        return (wage - self.prices) / self.process.dispersion

    @cached_property
    def _lost(self) -> Floats:
        return ndtr(self._z(self.minimum))

    @cached_property
    def employment(self) -> Floats:
        return 1 - (self.shares * self._lost).sum(axis=0)

    def quantile(self, q: float) -> Floats:
        spread, mass = self.process.dispersion, 1 - (1 - q) * self.employment
        own = self.prices + spread * ndtri(self._lost + q * (1 - self._lost))

        def excess(wage: Floats) -> tuple[Floats, Floats]:
            z = self._z(wage)
            return (self.shares * ndtr(z)).sum(axis=0) - mass, (self.shares * density(z)).sum(axis=0) / spread

        start = (self.shares * own).sum(axis=0)
        return increasing_roots(excess, own.min(axis=0), own.max(axis=0), start, "A wage quantile")

    def exposure(self, new_minimum: Floats) -> tuple[Floats, Floats]:
        """The fraction affected and the gap, at these prices."""
        new_minimum, spread = np.maximum(new_minimum, self.minimum), self.process.dispersion
        z0, z1, means = self._z(self.minimum), self._z(new_minimum), self.shares * np.exp(self.prices + spread**2 / 2)
        affected = (self.shares * (ndtr(z1) - self._lost)).sum(axis=0)
        bill, bill_above = ((means * ndtr(spread - z)).sum(axis=0) for z in (z0, z1))
        return affected / self.employment, (np.exp(new_minimum) * affected - bill + bill_above) / bill
