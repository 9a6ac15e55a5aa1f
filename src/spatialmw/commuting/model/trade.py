"""Trade shares that clear every goods market: π_ni ∝ kernel_ni · supply_i (eq. 10 and 23)."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from spatialmw.commuting.settings import Parameters
from spatialmw.config.solver import Solver
from spatialmw.errors import InputError
from spatialmw.numerics.anderson import solve_fixed_point
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.distance import haversine_km
from spatialmw.places import Places

CACHED_CELLS, FEW_CASES = 100_000, 8
MAJOR_SHARE = 0.02  # of a buyer's spending or a seller's sales
SINGLE_ERROR = 1e-6  # generous, for a product in single precision, relative to its largest entry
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
    if supply.shape[1] > FEW_CASES:
        access = kernel @ supply
        return access, supply * (kernel.T @ (spending / access))
    # For a few cases memory is the bottleneck, so both products use each run of rows while it is in cache.
    access, demand = np.empty_like(supply), np.zeros_like(supply)
    for rows in row_blocks(len(kernel)):
        access[rows] = kernel[rows] @ supply
        demand += kernel[rows].T @ (spending[rows] / access[rows])
    return access, supply * demand


class NearbyMarket:
    """`goods_market` for supply near one and spending near the observed, at the speed of single precision.

    Only departures from the observed are multiplied in single precision, and only by the minor shares, so the
    rounding is small. A case in which it would exceed `error` is done again in double precision.
    """

    def __init__(self, trade: Floats, spending: Floats, sales: Floats, error: float) -> None:
        self._trade, self._spending, self._sales = trade, spending, sales.astype(np.float32)
        self._limit = error / SINGLE_ERROR
        self._minor, parts = np.empty(trade.shape, np.float32), []
        for rows in row_blocks(len(trade)):
            major = trade[rows] > MAJOR_SHARE * np.minimum(sales.T / spending[rows], 1)
            self._minor[rows] = trade[rows]
            self._minor[rows][major] = 0
            buyer, seller = np.divmod(np.flatnonzero(major), len(trade))
            parts.append((trade[rows][major], buyer + rows.start, seller))
        shares, *pairs = map(np.concatenate, zip(*parts, strict=True))
        self._major = sparse.csr_array((shares, pairs), trade.shape)
        self._access = (trade.sum(axis=1) - self._major.sum(axis=1))[:, None]
        self._demand = trade.T @ spending - self._major.T @ spending

    def __call__(self, supply: Floats, spending: Floats) -> tuple[Floats, Floats]:
        departure = np.subtract(supply, 1, out=np.empty(supply.shape, np.float32))
        access, bought = self._major @ supply, self._minor @ departure
        access += self._access
        access += bought
        real = spending / access
        sales, sold = self._major.T @ real, self._minor.T @ np.subtract(real, self._spending, out=departure)
        sales += self._demand
        sales += sold
        sales *= supply
        sold /= self._sales
        far = np.maximum(np.abs(bought, out=bought), np.abs(sold, out=sold), out=sold).max(axis=0) > self._limit
        if far.any():
            access[:, far], sales[:, far] = goods_market(self._trade, supply[:, far], spending[:, far])
        return access, sales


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
