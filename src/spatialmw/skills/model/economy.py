"""The data that the model explains: workers and wages by skill and place, and the costs of trading."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.errors import InputError, list_some
from spatialmw.limits import require_locations
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.distance import haversine_km
from spatialmw.places import Places, refuse_rows, require_columns
from spatialmw.skills.settings import GROUPS, GreatCircle

WORKERS = [f"{group}_workers" for group in GROUPS]
MOST_LOCATIONS, BYTES_PER_PAIR = 10_000, 50  # trade links every pair
WAGES = [f"{group}_wage" for group in GROUPS]


@dataclass(frozen=True)
class Economy:
    places: Places
    workers: Floats  # [group, place], high first
    wages: Floats
    trade_costs: Floats  # [buyer, seller]: units shipped for one to arrive
    notes: tuple[Note, ...] = ()

    @property
    def population(self) -> Floats:
        return self.workers.sum(axis=0)

    def remoteness(self, sigma: float) -> Floats:
        """The mean cost of buying from everywhere, of order 1 − σ and weighted by population."""
        return (self.trade_costs ** (1 - sigma) @ self.population / self.population.sum()) ** (1 / (1 - sigma))


def build_economy(
    locations: pd.DataFrame, trade_costs: Floats | None = None, great_circle: GreatCircle | None = None
) -> Economy:
    """`trade_costs` is [buyer, seller] in the order of `locations`. Without it, costs come from the coordinates."""
    require_columns(locations, "locations", ["id", *WORKERS, *WAGES])
    require_locations("The skills model", len(locations), MOST_LOCATIONS, BYTES_PER_PAIR)
    if len(locations) < 2:
        raise InputError(f"{locations.attrs.get('source', 'locations')} needs two locations or more. Add some.")
    located = trade_costs is None or {"lat", "lon"} <= set(locations)
    places = Places.from_frame(locations if located else locations.assign(lat=0.0, lon=0.0))
    for name in (*WORKERS, *WAGES):
        values = locations[name].to_numpy(float)
        problem = f"{name} must be above zero, since the model leaves no place empty. Correct it, or merge the place."
        refuse_rows(locations, "locations", ~((values > 0) & np.isfinite(values)), problem)
    notes = []
    if trade_costs is None:
        circle = great_circle or GreatCircle()
        trade_costs = np.exp(circle.road_cost * kilometres(places.lat, places.lon) / circle.width_km)
        rule = f"exp({circle.road_cost:.5g} × great-circle km / {circle.width_km:,.0f})"
        notes = [Note("assumed", f"Trade costs are {rule}, as if all goods went by road."), *_shared_points(places)]
    costs = np.ascontiguousarray(trade_costs, dtype=float)
    _check_costs(costs, places)
    return Economy(
        places, locations[WORKERS].to_numpy(float).T, locations[WAGES].to_numpy(float).T, costs, tuple(notes)
    )


def kilometres(lat: Floats, lon: Floats) -> Floats:
    return haversine_km(lat[:, None], lon[:, None], lat, lon)


def _shared_points(places: Places) -> list[Note]:
    shared = pd.DataFrame({"lat": places.lat, "lon": places.lon}).duplicated(keep=False).to_numpy()
    if not shared.any():
        return []
    names = list_some(np.unique(np.array(places.names)[shared]))
    text = f"Some locations have the coordinates of another, and so trade with it for free: {names}. Check them."
    return [Note("warning", text, int(shared.sum()), "locations")]


def _check_costs(costs: Floats, places: Places) -> None:
    if costs.shape != (len(places), len(places)):
        raise InputError(f"trade_costs has the shape {costs.shape}. Give one row and one column for each location.")
    bad = ~(np.isfinite(costs) & (costs >= 1))
    if bad.any():
        buyer, seller = np.argwhere(bad)[0]
        raise InputError(
            f"trade_costs, row {places.ids[buyer]}, column {places.ids[seller]}: {costs[buyer, seller]:g} is no "
            "iceberg cost. Give a finite number of 1 or more, where 1 is free trade."
        )
