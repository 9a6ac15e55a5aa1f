"""Residence-workplace pairs and what commuting between them costs.

A trip of d km takes exp(1.352) d^(1 − 0.394) minutes (Couture, Duranton and Turner 2018, as cited by the
paper's eq. 35). The cost is the pay lost from an eight-hour day: κ = 8 / (8 − round-trip hours) − 1.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spatialmw.limits import require_locations
from spatialmw.numerics.arrays import Floats, Ints, Mask, divide, sum_by
from spatialmw.numerics.distance import haversine_km
from spatialmw.places import Places

WORKING_DAY_HOURS = 8.0
MOST_LOCATIONS = 3000
BYTES_PER_PAIR = 600


def commuting_cost(km: Floats) -> Floats:
    """κ: zero at no distance, infinite where the round trip takes the whole day."""
    round_trip_hours = 2 * np.exp(1.352) * km ** (1 - 0.394) / 60
    return divide(round_trip_hours, np.maximum(WORKING_DAY_HOURS - round_trip_hours, 0), otherwise=np.inf)


@dataclass(frozen=True)
class Pairs:
    """A list of pairs, not a matrix: observed flows between small places are mostly zero."""

    locations: int
    residence: Ints
    workplace: Ints
    cost: Floats

    @classmethod
    def between(cls, places: Places, residence: Ints, workplace: Ints) -> "Pairs":
        lat, lon = places.lat, places.lon
        km = haversine_km(lat[residence], lon[residence], lat[workplace], lon[workplace])
        return cls(len(places), residence, workplace, commuting_cost(km))

    @classmethod
    def feasible(cls, places: Places, what: str = "A model of every pair") -> "Pairs":
        """Every pair between which one can commute. `what` needs them, and is named if they are too many."""
        require_locations(what, len(places), MOST_LOCATIONS, BYTES_PER_PAIR)
        residence, workplace = np.divmod(np.arange(len(places) ** 2), len(places))
        every = cls.between(places, residence, workplace)
        return every.keep(np.isfinite(every.cost))

    def keep(self, wanted: Mask) -> "Pairs":
        return Pairs(self.locations, self.residence[wanted], self.workplace[wanted], self.cost[wanted])

    @property
    def crossing(self) -> Mask:
        return self.residence != self.workplace

    @cached_property
    def compressed(self) -> tuple[Ints | slice, Floats, Floats]:
        """For a sparse matrix by rows: the order of the pairs, their columns, and where each row starts."""
        order = slice(None) if (np.diff(self.residence) >= 0).all() else np.argsort(self.residence, kind="stable")
        starts = np.searchsorted(self.residence[order], np.arange(self.locations + 1))
        return order, self.workplace[order].astype(np.int32), starts.astype(np.int32)

    def at_residence(self, values: Floats) -> Floats:
        """[group, location] as [group, pair]. Unlike indexing, `take` leaves each group's row contiguous."""
        return values.take(self.residence, axis=1)

    def at_workplace(self, values: Floats) -> Floats:
        return values.take(self.workplace, axis=1)

    def by_residence(self, values: Floats) -> Floats:
        return sum_by(values, self.residence, self.locations)

    def by_workplace(self, values: Floats) -> Floats:
        return sum_by(values, self.workplace, self.locations)

    def matrix(self, values: Floats, elsewhere: float = 0.0) -> Floats:
        """[..., pair] as [..., residence, workplace]."""
        square = np.full((*values.shape[:-1], self.locations, self.locations), elsewhere)
        square[..., self.residence, self.workplace] = values
        return square
