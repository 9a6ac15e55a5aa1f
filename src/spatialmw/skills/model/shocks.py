"""From a scenario's list of shocks to changed fundamentals. Shocks apply in the order given."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from spatialmw.numerics.arrays import Mask
from spatialmw.skills.model.invert import Inversion
from spatialmw.skills.model.solve import Fundamentals
from spatialmw.skills.model.trade import Trade, scaled
from spatialmw.skills.settings import GROUPS, Shock


def apply_shocks(inversion: Inversion, shocks: Sequence[Shock]) -> tuple[Fundamentals, Mask]:
    """The fundamentals after the shocks, and the places that some shock names."""
    found, places, costs = inversion.fundamentals, inversion.economy.places, inversion.economy.trade_costs
    productivity, intensity = found.log_productivity.copy(), found.log_intensity.copy()
    amenity, treated = found.log_amenity.copy(), np.zeros(len(places), dtype=bool)
    for number, shock in enumerate(shocks):
        where = places.select(shock.where, f"shocks[{number}].where")
        treated |= where
        times = 1 + shock.percent / 100
        if shock.variable == "trade_cost":
            hit = (where[:, None] | where) & ~np.eye(len(places), dtype=bool) & np.isfinite(costs)
            costs = costs.copy()
            with np.errstate(over="ignore"):  # a cost too large to hold is prohibitive
                costs[hit] = scaled(costs[hit], times, shock.scale)
        elif shock.variable == "productivity":
            productivity[where] += np.log(times)
        elif shock.variable == "skill_bias":
            intensity[0, where] += np.log(times)
        else:
            amenity += np.log(times) * np.outer([shock.group in (None, group) for group in GROUPS], where)
    trade = found.trade if costs is inversion.economy.trade_costs else Trade.at(costs, found.parameters.sigma)
    changed = replace(found, log_productivity=productivity, log_intensity=intensity, log_amenity=amenity, trade=trade)
    return changed, treated
