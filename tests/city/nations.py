"""Large simulated economies on sparse flows, built without the package."""

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

GROUPS = ["low", "mid", "high"]


def make_nation(size, neighbours=20, seed=0, noise=0.25, spacing_km=45.0):
    """Counties of very unequal size on a plain, each sending workers to its nearest `neighbours`.

    Unemployment is drawn by residence, so with enough `noise` no positive unemployment by workplace fits it.
    """
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, spacing_km * size**0.5, (size, 2))
    points = points[np.argsort(points[:, 0])]  # as with FIPS codes, near ids are near places
    km, workplace = (part.ravel() for part in KDTree(points).query(points, neighbours))
    residence = np.repeat(np.arange(size), neighbours)
    people = np.exp(rng.normal(9.3, 1.4, size))
    pull = people[workplace] ** 0.7 * (1 + km / 25) ** -3.5 * np.exp(rng.normal(0, 0.5, (3, len(km))))
    totals = np.array([np.bincount(residence, row) for row in pull])
    employed = people * np.array([[0.22], [0.32], [0.46]])
    workers = pull * (employed / totals)[:, residence]

    ids = np.array([f"c{number:06d}" for number in range(size)])
    wage = np.array([rng.choice([7.25, 7.25, 10.0, 12.5, 15.0], size), np.full(size, 19.0), np.full(size, 50.0)])
    unemployed = employed * np.array([[0.08], [0.04], [0.02]]) * np.exp(rng.normal(0, noise, (3, size)))
    flows = {"residence": np.tile(ids[residence], 3), "workplace": np.tile(ids[workplace], 3)}
    flows |= {"group": np.repeat(GROUPS, len(km)), "workers": workers.ravel()}
    labor = {"id": np.tile(ids, 3), "group": np.repeat(GROUPS, size), "wage": wage.ravel()}
    labor |= {"unemployed": unemployed.ravel(), "benefit": 0.3 * wage.ravel()}
    km_per_degree = max(111.2, points.max() / 150)  # a plain too large for the globe is drawn to a smaller scale
    lat, lon = ((points - points.mean(axis=0)) / km_per_degree).T
    locations = {"id": ids, "lat": lat, "lon": lon}
    return {"flows": pd.DataFrame(flows), "locations": pd.DataFrame(locations), "labor": pd.DataFrame(labor)}
