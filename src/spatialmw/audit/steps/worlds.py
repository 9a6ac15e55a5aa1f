"""One rise in the minimum wage, solved in three worlds that differ in how the untreated side is linked to it.

    linked      the fitted model: people commute across the border and move across it
    migration   nobody commutes across, but both sides draw on one pool of seekers
    cut_off     nobody commutes across, and each side is a zone of its own

Closing the border to commuters is not enough to cut it: a zone's seekers are a fixed total, so those whom one
side gains the other loses.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spatialmw.audit.settings import Rise
from spatialmw.city.model.allocation import Allocation
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.pairs import Pairs
from spatialmw.city.model.solve import Baseline, solve_changes
from spatialmw.city.settings.parameters import Parameters, Shock
from spatialmw.config.solver import Solver
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats, Mask, divide, sum_by
from spatialmw.numerics.distance import haversine_km
from spatialmw.places import Places

WORLDS = ("linked", "migration", "cut_off")


@dataclass(frozen=True)
class Worlds:
    places: Places
    pairs: Pairs
    treated: Mask
    log_rise: float
    employed: dict[str, Floats]  # world → [before or after, group, pair]; the low group is first

    def by_place(self, values: Floats, end: str) -> Floats:
        return sum_by(values, getattr(self.pairs, end), len(self.places))


def simulate_worlds(economy: Economy, parameters: Parameters, rise: Rise, solver: Solver | None = None) -> Worlds:
    treated = economy.places.select(rise.where, "where")
    if treated.all():
        raise InputError("`where` covers the whole zone, which leaves no controls. Name a part of it.")
    _require_two_economies(economy, treated)
    shocks = [Shock(variable="minimum_wage", where=rise.where, percent=rise.percent)]

    def solved(start: Allocation, baseline: Baseline = "observed") -> list[Allocation]:
        result = solve_changes(replace(economy, observed=start), parameters, shocks, baseline=baseline, solver=solver)
        return list(result.allocations.values())

    linked = solved(economy.observed, "fitted")
    fitted, pairs = linked[0], linked[0].pairs

    def employed(seekers: Floats) -> Floats:
        return np.array([state.employed for state in solved(replace(fitted, seekers=seekers))])

    # A workplace replaces its cross-border seekers from its own side, so firms start alike in every world.
    local = fitted.seekers * (treated[pairs.residence] == treated[pairs.workplace])
    local *= divide(pairs.by_workplace(fitted.seekers), pairs.by_workplace(local))[:, pairs.workplace]
    inside = treated[pairs.workplace]
    worlds = {
        "linked": np.array([state.employed for state in linked]),
        "migration": employed(local),
        "cut_off": employed(local * inside) + employed(local * ~inside),
    }
    return Worlds(economy.places, pairs, treated, float(np.log1p(rise.percent / 100)), worlds)


def _require_two_economies(economy: Economy, treated: Mask) -> None:
    pairs, seekers = economy.observed.pairs, economy.observed.seekers
    for side, inside in (("treated", treated), ("untreated", ~treated)):
        for what, counts in (("jobs", pairs.by_workplace(seekers)), ("residents", pairs.by_residence(seekers))):
            for group, total in zip(economy.groups, counts[:, inside].sum(axis=1), strict=True):
                if total == 0:
                    raise InputError(
                        f"The {side} side has no {group}-wage {what}, so it cannot stand alone. Change `where`."
                    )


def km_to_border(places: Places, treated: Mask, blocks: pd.DataFrame | None = None) -> Floats:
    """From each location's centre to the other side's nearest centre or block; `blocks` has location, lat and lon."""
    points = pd.DataFrame({"location": places.ids, "lat": places.lat, "lon": places.lon})
    points = pd.concat([points, None if blocks is None else blocks[points.columns]]).dropna()
    km = np.empty(len(places))
    for side in (treated, ~treated):
        lat, lon = points.loc[points["location"].isin(np.array(places.ids)[~side]), ["lat", "lon"]].to_numpy().T
        km[side] = [haversine_km(places.lat[n], places.lon[n], lat, lon).min() for n in np.flatnonzero(side)]
    return km
