"""A solved counterfactual: new over old, location by location."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.commuting.model.economy import Economy
from spatialmw.commuting.model.markets import Allocation, Markets, Prices
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.convergence import Convergence


@dataclass(frozen=True)
class Counterfactual:
    economy: Economy
    markets: Markets
    log_amenity: Floats
    unknowns: Floats
    allocation: Allocation
    prices: Prices
    convergence: Convergence
    notes: tuple[Note, ...]

    @property
    def welfare(self) -> float:
        """New over old expected utility, which migration makes the same everywhere."""
        return float(np.exp(self.allocation.log_choice[0] / self.markets.parameters.epsilon))

    def ratios(self) -> pd.DataFrame:
        """New over old, by id. `income` is per resident."""
        old, new = self.economy, self.allocation
        wage, cost = np.split(np.exp(self.unknowns[:, 0]), 2)
        residents = new.residents[:, 0] / old.residents
        income = new.income[:, 0] / old.income / residents
        columns = {
            "employment": new.jobs[:, 0] / old.jobs,
            "residents": residents,
            "wage": wage,
            "rent": np.exp(self.prices.log_rent[:, 0]),
            "price_index": np.exp(self.prices.log_access[:, 0] / (1 - self.markets.parameters.sigma)),
            "income": income,
            "real_income": income / cost,
        }
        return pd.DataFrame(columns, pd.Index(old.places.ids, name="id"))

    def tidy(self) -> pd.DataFrame:
        """The rows of changes.csv. The baseline is 1 where only the change is identified."""
        old, ratios = self.economy, self.ratios()
        known = {
            "employment": old.jobs,
            "residents": old.residents,
            "wage": old.wage,
            "income": old.income / old.residents,
        }
        rows = []
        for name, ratio in ratios.items():
            before = known.get(name, 1.0)
            values = {"variable": name, "baseline": before, "counterfactual": before * ratio.to_numpy()}
            rows.append(pd.DataFrame({"id": ratios.index, "group": "all", **values}))
        return pd.concat(rows, ignore_index=True)

    def decompose(self) -> pd.DataFrame:
        """Eq. 22 in logs, by id. Each row sums to the same log change in welfare."""
        parameters, change = self.markets.parameters, np.log(self.ratios())
        alpha, variety = parameters.goods_share, parameters.goods_share / (parameters.sigma - 1)
        log_wage, log_cost = np.split(self.unknowns[:, 0], 2)
        own_commuting = self.log_amenity + parameters.epsilon * (log_wage - log_cost) - self.allocation.log_choice[0]
        productivity = self.markets.log_productivity[:, 0] + parameters.agglomeration * change["employment"]
        terms = {
            "productivity": alpha * productivity,
            "amenity": self.log_amenity / parameters.epsilon,
            "own_commuting": -own_commuting / parameters.epsilon,
            "own_trade": -variety * (self.prices.log_supply - self.prices.log_access)[:, 0],
            "variety": variety * change["employment"],
            "wage_over_income": (1 - alpha) * (change["wage"] - change["income"]),
            "crowding": -(1 - alpha) * change["residents"],
            # Not in the paper: rents follow residents' income only with fixed land and no deficits.
            "building_and_deficits": (1 - alpha) * (change["income"] + change["residents"] - change["rent"]),
        }
        return pd.DataFrame(terms, change.index)
