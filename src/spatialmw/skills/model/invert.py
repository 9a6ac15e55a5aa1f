"""The productivity, skill bias and amenities at which the data are an equilibrium.

Factory prices are those that balance every place's trade at the observed wage bills. The rest is closed form.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.config.solver import Solver
from spatialmw.numerics.anderson import solve_fixed_point
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.convergence import Convergence
from spatialmw.skills.model.economy import Economy
from spatialmw.skills.model.solve import Equilibrium, Fundamentals, log_output, log_spillovers, tighter
from spatialmw.skills.model.trade import Trade
from spatialmw.skills.settings import Parameters


@dataclass(frozen=True)
class Inversion:
    economy: Economy
    fundamentals: Fundamentals
    baseline: Equilibrium  # the data, with the prices that go with them; each group's welfare is 1

    def tidy(self) -> pd.DataFrame:
        """One row a place. Levels are free, so each column has a population-weighted geometric mean of 1."""
        found, economy = self.fundamentals, self.economy
        logs = {
            "productivity": found.log_productivity,
            "skill_bias": found.log_intensity[0] - found.log_intensity[1],
            "high_amenity": found.log_amenity[0],
            "low_amenity": found.log_amenity[1],
            "goods_price": np.log(self.baseline.goods_price),
        }
        levels = {name: np.exp(log - np.average(log, weights=economy.population)) for name, log in logs.items()}
        return pd.DataFrame({"id": economy.places.ids, "name": economy.places.names, **levels})


def invert(economy: Economy, parameters: Parameters | None = None, solver: Solver | None = None) -> Inversion:
    given = parameters or Parameters()
    workers, wages = economy.workers, economy.wages
    log_workers, bill = np.log(workers), (workers * wages).sum(axis=0)
    trade = Trade.at(economy.trade_costs, given.sigma)
    log_price, record = _factory_prices(trade, bill, solver or Solver())
    log_index = trade.balance(log_price, bill).log_index

    log_intensity = np.log(wages) + log_workers / given.rho
    log_intensity[0] -= given.phi * log_workers[0]
    log_intensity -= np.logaddexp(*log_intensity)
    log_productivity = np.log(bill) - log_price - log_output(log_workers, log_intensity, given)[0]

    totals = workers.sum(axis=1)
    log_living = given.goods_share * log_index + (1 - given.goods_share) * np.log(bill)
    log_amenity = np.log(workers / totals[:, None]) / given.theta + log_living - np.log(wages)
    log_amenity -= log_spillovers(log_workers, given)
    return Inversion(
        economy,
        Fundamentals(given, log_productivity, log_intensity, log_amenity, trade, totals, bill.sum() / totals.sum()),
        Equilibrium(workers, wages, np.exp(log_price), np.exp(log_index), np.exp(log_living), np.ones(2), record),
    )


def _factory_prices(trade: Trade, bill: Floats, solver: Solver) -> tuple[Floats, Convergence]:
    def update(log_price: Floats) -> Floats:
        balance = trade.balance(log_price, bill)
        moved = log_price + balance.surplus / ((trade.sigma - 1) * (1 + balance.home_share))
        return moved - moved.mean()

    start = np.log(bill) / (1 - trade.sigma)
    return solve_fixed_point(update, start - start.mean(), tighter(solver), "The search for factory prices")
