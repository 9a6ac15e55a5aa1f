"""From a list of shocks to changed markets. Shocks multiply, so their order does not matter."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from spatialmw.commuting.model.markets import Markets
from spatialmw.commuting.settings import Shock
from spatialmw.numerics.arrays import Floats
from spatialmw.places import Places


def apply_shocks(markets: Markets, places: Places, shocks: Sequence[Shock]) -> tuple[Markets, Floats]:
    """The new markets, and the log change in each residence's amenity.

    A cost changes for every pair with an end in `where`, apart from a location's own.
    """
    pairs, trade = markets.commuting.tocoo(), markets.trade
    weights, productivity, amenity = pairs.data.copy(), markets.log_productivity.copy(), np.zeros(len(places))
    for index, shock in enumerate(shocks):
        chosen, factor = places.select(shock.where, f"shocks[{index}].where"), 1 + shock.percent / 100
        if shock.variable == "productivity":
            productivity[chosen] += np.log(factor)
        elif shock.variable == "amenity":
            amenity[chosen] += np.log(factor)
        elif shock.variable == "commuting_cost":
            touched = (chosen[pairs.row] | chosen[pairs.col]) & (pairs.row != pairs.col)
            weights[touched] *= factor**-markets.parameters.epsilon
        else:
            touched = chosen[:, None] | chosen
            np.fill_diagonal(touched, False)
            trade = np.multiply(trade, factor ** (1 - markets.parameters.sigma), out=trade.copy(), where=touched)
    commuting = sparse.csr_array((weights * np.exp(amenity[pairs.row]), pairs.coords), shape=pairs.shape)
    return replace(markets, commuting=commuting, trade=trade, log_productivity=productivity), amenity
