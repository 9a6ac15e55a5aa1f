"""A simulated nation for the commuting model: a grid of counties in equilibrium, from planted fundamentals."""

import numpy as np
import pandas as pd
from scipy import sparse

from spatialmw.commuting.model.invert import Fundamentals
from spatialmw.commuting.model.solve import solve_levels
from spatialmw.commuting.model.trade import distances
from spatialmw.commuting.settings import Parameters
from spatialmw.places import Places

CENTRE = (39, -98)
CELL = (0.36, 0.46)  # degrees of latitude and longitude: about 40 km each way
COMMUTING_DECAY = 4.43
LONGEST_KM = 120
JOBS_PER_COUNTY, WAGE = 60_000, 45_000


def plant(side: int, seed: int, parameters: Parameters) -> Fundamentals:
    """`side` × `side` counties in four states. Amenities are independent of productivity, as eq. 27 needs."""
    random, size = np.random.default_rng(seed), side * side
    row, column = np.divmod(np.arange(size), side)
    state = 94 + 2 * (2 * row // side) + 2 * column // side
    number = pd.Series(state).groupby(state).cumcount() + 1
    ids = tuple(f"{code}{count:03}" for code, count in zip(state, number, strict=True))
    cells = np.column_stack([row, column]) - side // 2 + random.uniform(0.2, 0.8, (size, 2))
    lat, lon = (cells * CELL + CENTRE).T
    places = Places(ids, tuple(f"County {code}" for code in ids), lat, lon, random.uniform(1200, 2000, size))
    home, work = np.nonzero(distances(places) <= LONGEST_KM)
    log_amenity = random.normal(0, 0.8, size)[home] + random.normal(0, 0.4, len(home))
    # Staying put is less dominant than a county's small distance to itself would make it.
    log_amenity += np.where(home == work, random.normal(-1.3, 0.7, len(home)), 0)
    amenity = sparse.coo_array((np.exp(log_amenity), (home, work)), shape=(size, size))
    productivity, jobs = np.exp(random.normal(0, 0.25, size)), JOBS_PER_COUNTY * size
    return Fundamentals(places, parameters, productivity, amenity, COMMUTING_DECAY, jobs, WAGE * jobs, np.zeros(size))


def simulate_nation(side: int, seed: int, parameters: Parameters) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The `flows` and `locations` of the planted equilibrium."""
    fundamentals = plant(side, seed, parameters)
    places, equilibrium = fundamentals.places, solve_levels(fundamentals)
    geography = {"name": places.names, "lat": places.lat, "lon": places.lon, "land_area": places.land}
    return equilibrium.flows, equilibrium.locations[["id", "wage"]].assign(**geography)
