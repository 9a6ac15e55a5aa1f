"""Trade shares that clear every goods market: π_ni ∝ kernel_ni · supply_i (eq. 10 and 23)."""

from collections.abc import Iterator

import numpy as np

from spatialmw.commuting.settings import Parameters
from spatialmw.config.solver import Solver
from spatialmw.errors import InputError
from spatialmw.numerics.anderson import solve_fixed_point
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.distance import haversine_km
from spatialmw.places import Places

CACHED_CELLS = 100_000
# Tighter than any counterfactual, so that no shock means no change.
BALANCE = Solver(tolerance=1e-13, max_iterations=2000)


def row_blocks(size: int) -> Iterator[slice]:
    """Rows of a square matrix, in runs that fit the processor's cache."""
    rows = max(CACHED_CELLS // size, 1)
    return (slice(first, first + rows) for first in range(0, size, rows))


def distances(places: Places) -> Floats:
    """Kilometres between every two locations."""
    if np.isnan(places.lat).any():
        raise InputError("This needs distances. Add lat and lon to the locations table.")
    km = np.empty((len(places), len(places)))
    for rows in row_blocks(len(places)):
        later = slice(rows.start, None)
        km[rows, later] = haversine_km(
            places.lat[rows, None], places.lon[rows, None], places.lat[later], places.lon[later]
        )
        km[later, rows] = km[rows, later].T
    return km


def own_distances(places: Places, parameters: Parameters) -> Floats:
    return parameters.own_distance * np.sqrt(places.land / np.pi)


def trade_kernel(places: Places, parameters: Parameters) -> Floats:
    """d^(1−σ), [buyer, seller]."""
    km = distances(places)
    np.fill_diagonal(km, own_distances(places, parameters))
    if km.min() == 0:
        first, second = np.unravel_index(km.argmin(), km.shape)
        raise InputError(f"{places.ids[first]} and {places.ids[second]} have the same lat and lon. Move or merge one.")
    return np.power(km, -parameters.distance_elasticity, out=km)


def goods_market(kernel: Floats, supply: Floats, spending: Floats) -> tuple[Floats, Floats]:
    """Each buyer's access to goods Φ, and each seller's sales. The vectors are [location, case]."""
    if supply.shape[1] > 1:
        access = kernel @ supply
        return access, supply * (kernel.T @ (spending / access))
    # For one case memory is the bottleneck, so both products use each run of rows while it is in cache.
    access, demand = np.empty_like(supply), np.zeros_like(supply)
    for rows in row_blocks(len(kernel)):
        access[rows] = kernel[rows] @ supply
        demand += kernel[rows].T @ (spending[rows] / access[rows])
    return access, supply * demand


def balance(kernel: Floats, sales: Floats, spending: Floats, start: Floats) -> Floats:
    """Turn `kernel` into trade shares, in place, and return the sellers' factors that do it."""

    def update(log_supply: Floats) -> Floats:
        return log_supply + np.log(
            sales / goods_market(kernel, np.exp(log_supply)[:, None], spending[:, None])[1][:, 0]
        )

    supply = np.exp(solve_fixed_point(update, np.log(start), BALANCE, "Fitting trade to the wage bills")[0])
    kernel *= supply
    kernel /= kernel.sum(axis=1, keepdims=True)
    return supply
