"""Whether an equilibrium can exist, and whether it is known to be the only one."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from spatialmw.commuting.model.markets import Markets
from spatialmw.commuting.settings import Parameters
from spatialmw.errors import InputError, NoEquilibriumError, list_some
from spatialmw.notes import Note
from spatialmw.places import Places


def checked(markets: Markets, places: Places) -> Markets:
    """Refuse markets that cannot clear, and give each isolated region a price level of its own."""
    ids = np.array(places.ids)
    empty = (markets.commuting.sum(axis=0) == 0) | (markets.commuting.sum(axis=1) == 0)
    if empty.any():
        raise NoEquilibriumError(
            f"Nobody both lives and works in {list_some(ids[empty])}, so prohibitive commuting leaves no jobs or no "
            "residents there. Merge with a neighbour, or give a finite percent."
        )
    # One location that buys from all and sells to all ties everything together.
    if markets.trade[0].all() and markets.trade[:, 0].all():
        return markets
    from scipy.sparse.csgraph import connected_components

    payments = sparse.csr_array(markets.trade > 0) + (markets.commuting.T > 0)
    count, region = connected_components(payments, connection="weak")
    circuits, circuit = connected_components(payments, connection="strong")
    regions = sparse.csr_array((np.ones(len(ids)), (region, np.arange(len(ids)))))
    owed = np.abs(regions @ markets.deficit / (regions @ markets.wage_bill))[:, 0]
    if owed.max() > 1e-12:
        raise NoEquilibriumError(
            f"No trade or commuting links {list_some(ids[region == owed.argmax()])} to the rest, so a deficit there "
            "cannot be paid for. Remove the deficits, or give a finite percent."
        )
    if circuits > count and not markets.deficit.any():
        payer, payee = payments.nonzero()
        first = np.argmax(circuit[payer] != circuit[payee])
        raise NoEquilibriumError(
            f"{ids[payer[first]]} pays {ids[payee[first]]}, and no trade or commuting brings the money back. "
            "Give a finite percent."
        )
    if count > 1 and markets.parameters.housing_elasticity > 0:
        raise InputError(
            f"The economy falls into {count} regions with no common price level, so building costs are undefined. "
            "Set housing_elasticity to 0."
        )
    return replace(markets, regions=regions)


def uniqueness_warnings(parameters: Parameters) -> list[Note]:
    """Proposition 1, with elastic housing as weaker congestion and agglomeration as stronger variety."""
    epsilon, alpha = parameters.epsilon, parameters.goods_share
    attraction = alpha * (1 / (parameters.sigma - 1) + parameters.agglomeration)
    dispersion = 1 / epsilon + (1 - alpha) / (1 + parameters.housing_elasticity)
    if attraction < dispersion:
        return []
    text = (
        f"The condition for a unique equilibrium fails (agglomeration forces {attraction:.3g}, dispersion forces "
        f"{dispersion:.3g}). This is one equilibrium; there may be others, and it may be unstable."
    )
    return [Note("warning", text)]
