"""Random economies that look like American cities."""

import numpy as np
import pandas as pd

from spatialmw.skills.model.economy import build_economy, kilometres


def random_locations(places, seed=0):
    random = np.random.default_rng(seed)
    size = random.normal(0, 1.4, places)
    ratio = np.exp(-0.8 + 0.2 * size + random.normal(0, 0.3, places))
    low, wage = 15_000 * np.exp(size), 15 * np.exp(0.05 * size + random.normal(0, 0.06, places))
    premium = 1.4 * np.exp(0.016 * size + random.normal(0, 0.05, places))
    frame = {"id": [f"{number:04d}" for number in range(places)], "high_workers": low * ratio, "low_workers": low}
    frame |= {"high_wage": wage * premium, "low_wage": wage}
    return pd.DataFrame(
        frame | {"lat": random.uniform(28, 48, places), "lon": random.triangular(-123, -84, -70, places)}
    )


def random_economy(places=30, seed=0, asymmetric=False):
    locations = random_locations(places, seed)
    if not asymmetric:
        return build_economy(locations)
    distance = kilometres(locations["lat"].to_numpy(), locations["lon"].to_numpy()) / 4500
    return build_economy(locations, np.exp(distance * np.random.default_rng(seed).uniform(0.5, 3, distance.shape)))
