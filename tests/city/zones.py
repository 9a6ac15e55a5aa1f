"""Simulated zones whose flows are exactly the model's, built without the package."""

import math
from types import SimpleNamespace

import numpy as np
import pandas as pd

GROUPS = ["low", "mid", "high"]


def kappa(lat, lon):
    """Commuting costs, from the straight chord between points on a sphere."""
    north, east = np.radians(lat), np.radians(lon)
    points = np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=1)
    km = 2 * 6371 * np.arcsin(np.linalg.norm(points[:, None] - points, axis=2) / 2)
    cost = np.zeros_like(km)
    for n, i in zip(*np.nonzero(km), strict=True):
        minutes_per_km = math.exp(1.352) * km[n, i] ** -0.394
        cost[n, i] = 8 / (8 - 2 * minutes_per_km * km[n, i] / 60) - 1
    return cost


def make_zone(size=6, seed=0, epsilon=9.0, noise=0.0, sample=False, spread=0.3):
    """Arrays are [group, residence, workplace] or [group, location]."""
    rng = np.random.default_rng(seed)
    lat, lon = 41.5 + rng.uniform(-spread, spread, size), -71.5 + rng.uniform(-spread, spread, size)
    wage = np.array([[10.0], [18.0], [40.0]]) * np.exp(rng.normal(0, 0.05, (3, size)))
    benefit = np.array([[3.0], [6.0], [10.0]]) * np.exp(rng.normal(0, 0.1, (3, size)))
    rho = 1 - np.array([[0.10], [0.05], [0.025]]) * np.exp(rng.normal(0, 0.2, (3, size)))
    home, work = np.exp(rng.normal(0, 0.6, (2, 3, size)))
    cost = kappa(lat, lon)
    income = rho[:, None] * wage[:, None] + (1 - rho[:, None]) * benefit[:, :, None]
    seekers = home[:, :, None] * work[:, None] * (income / (1 + rho[:, None] * cost)) ** epsilon
    seekers *= np.exp(rng.normal(0, noise, seekers.shape))
    seekers *= size * np.array([8e3, 12e3, 16e3])[:, None, None] / seekers.sum(axis=(1, 2), keepdims=True)
    workers = rng.poisson(seekers * rho[:, None]) if sample else seekers * rho[:, None]
    seekers = workers / rho[:, None]
    land = rng.uniform(50, 900, size)

    ids = np.array([f"{44001 + 2 * i}" for i in range(size)])
    s, n, i = np.indices(workers.shape).reshape(3, -1)
    flows = {"residence": ids[n], "workplace": ids[i], "group": np.array(GROUPS)[s], "workers": workers.ravel()}
    labor = {
        "id": np.tile(ids, 3),
        "group": np.repeat(GROUPS, size),
        "wage": wage.ravel(),
        "unemployed": (seekers - workers).sum(axis=2).ravel(),
        "benefit": benefit.ravel(),
    }
    locations = {"id": ids, "name": [f"Place {i}" for i in range(size)], "lat": lat, "lon": lon, "land_area": land}
    tables = {"flows": pd.DataFrame(flows), "locations": pd.DataFrame(locations), "labor": pd.DataFrame(labor)}
    return SimpleNamespace(
        tables=tables, ids=ids.tolist(), epsilon=epsilon, seekers=seekers, rho=rho, wage=wage, benefit=benefit,
        kappa=cost, land=land, home=home, work=work, income=income,
    )  # fmt: skip


def values(changes, variable, column="counterfactual"):
    """One variable of a tidy table as [group, location]."""
    rows = changes[changes["variable"] == variable]
    return rows[column].to_numpy().reshape(rows["group"].nunique(), -1)
