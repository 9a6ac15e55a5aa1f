"""The three welfare measures (the paper's eq. 26-27), as new over old expected utility.

search       U = (Σ ψ)^(1/ε)
employed     U (w / y) (1 + ρκ) / (1 + κ)      averaged over pairs, by the baseline's employed
unemployed   U (R / y) (1 + ρκ)                averaged over pairs, by the baseline's unemployed
"""

import numpy as np

from spatialmw.city.model.markets import MarketState
from spatialmw.numerics.arrays import Floats, divide


def welfare_ratios(before: MarketState, after: MarketState) -> dict[str, Floats]:
    old, new = before.allocation(), after.allocation()
    pairs = old.pairs
    search = np.exp(after.log_search_utility - before.log_search_utility)
    common = search[:, None] * np.exp(old.log_net_income - new.log_net_income)
    employed = common * (new.wage / old.wage)[:, pairs.workplace] * (1 + pairs.cost) / (1 + new.pairs.cost)
    benefit = np.where(new.benefit == old.benefit, 1.0, divide(new.benefit, old.benefit, np.nan))
    # A pair that prohibitive costs have emptied has nobody whose utility could be compared.
    remaining = np.isfinite(after.markets.log_weight)
    return {
        "search": search,
        "employed": _mean(employed, old.employed * remaining),
        "unemployed": _mean(common * benefit[:, pairs.residence], old.unemployed * remaining),
    }


def _mean(values: Floats, weights: Floats) -> Floats:
    return np.where(weights > 0, values * weights, 0.0).sum(axis=1) / weights.sum(axis=1)
