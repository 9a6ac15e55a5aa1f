"""From a scenario's list of shocks to changed markets. Shocks apply in the order given."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from spatialmw.city.model.markets import Markets
from spatialmw.city.settings.parameters import Shock
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats, Mask
from spatialmw.places import Places


@dataclass(frozen=True)
class Policy:
    """All of a scenario's shocks together: new wages and benefits, and factors for the rest."""

    minimum_wage: Floats  # new over old, before the bite, [workplace]
    wage: Floats
    benefit: Floats
    commuting_cost: Floats  # [pair]; infinite where prohibitive
    residential_amenity: Floats
    workplace_amenity: Floats
    productivity: Floats
    treated: Mask  # the locations where some shock has an effect

    def applied_to(self, markets: Markets) -> Markets:
        pairs, firms = markets.pairs, markets.firms
        closed = np.isinf(self.commuting_cost)
        amenity = self.residential_amenity[:, pairs.residence] * self.workplace_amenity[:, pairs.workplace]
        return replace(
            markets,
            pairs=replace(pairs, cost=pairs.cost * np.where(closed, 1.0, self.commuting_cost)),
            log_weight=np.where(closed, -np.inf, markets.log_weight + np.log(amenity)),
            wage=self.wage,
            benefit=self.benefit,
            firms=replace(firms, reference_cost=firms.reference_cost * self.productivity),
        )


def combine_shocks(
    shocks: Sequence[Shock], markets: Markets, places: Places, groups: Sequence[str], bite: Floats | None = None
) -> Policy:
    """`bite`, by workplace, replaces the parameters' single one."""
    if bite is not None and not (np.shape(bite) == (len(places),) and np.isfinite(bite).all() and np.min(bite) >= 0):
        raise InputError(f"bite must hold a number, zero or more, for each of the {len(places):,} locations.")
    pairs = markets.pairs
    values = {name: np.ones_like(markets.wage) for name in ("residential_amenity", "workplace_amenity", "productivity")}
    values |= {"wage": markets.wage, "benefit": markets.benefit}
    minimum, cost = np.ones(len(places)), np.ones(len(pairs.cost))
    treated = np.zeros(len(places), dtype=bool)
    for number, shock in enumerate(shocks):
        where = places.select(shock.where, f"shocks[{number}].where")
        group = "low" if shock.variable == "minimum_wage" else shock.group
        if group is not None and group not in groups:
            raise InputError(f"shocks[{number}]: the flows have no {group}-wage workers. Add them or drop the shock.")
        factor = 1 + (shock.percent or 0.0) / 100
        if shock.variable == "commuting_cost":
            hit = (where[pairs.residence] | where[pairs.workplace]) & pairs.crossing & np.isfinite(cost)
            cost[hit] = np.inf if np.isinf(factor) else cost[hit] * factor
            treated |= where & (factor != 1)
        elif shock.variable == "minimum_wage":
            floor = minimum * factor if shock.level is None else np.maximum(minimum, shock.level / markets.wage[0])
            floor = np.where(where & markets.open[0], floor, minimum)
            treated |= floor != minimum
            minimum = floor
        else:
            old = values[shock.variable]
            hit = np.array([group in (None, name) for name in groups])[:, None] & where
            values[shock.variable] = np.where(hit, old * factor if shock.level is None else shock.level, old)
            treated |= (values[shock.variable] != old).any(axis=0)

    wage = values.pop("wage").copy()
    wage[0] *= 1 + (markets.parameters.bite if bite is None else np.asarray(bite)) * (minimum - 1)
    if (wage <= 0).any():
        raise InputError("At this bite the cut in the minimum wage leaves no wage. Use a smaller cut or bite.")
    return Policy(minimum_wage=minimum, wage=wage, commuting_cost=cost, treated=treated, **values)
