"""Drawing careers from a solved model."""

import numpy as np
import pandas as pd

from spatialmw.careers.model import kernels
from spatialmw.careers.model.economy import Economy
from spatialmw.careers.model.panel import QUARTERS, Panel
from spatialmw.careers.model.solve import Solution, solve
from spatialmw.careers.settings import TYPES

CHUNK = 5_000  # careers, which bounds the memory of the random numbers


def simulate(solution: Solution, careers: int, seed: int = 0, observed: float | None = None) -> Panel:
    """Fifteen years of work for each career. A seed gives each worker the same luck under any parameters.

    Wages are exact, unless `observed` gives the share of quarters in which a survey records one, with noise.
    """
    random, economy = np.random.default_rng(seed), solution.economy
    # A survey's entrants are a random sample. Otherwise they are evenly spaced, and add no simulation error.
    places = (np.arange(careers) + 0.5) / careers if observed is None else random.random(careers)
    sizes, types = np.divmod(economy.type_shares().T.cumsum()[:-1].searchsorted(places), 2)
    rows, wages = np.zeros((careers, QUARTERS, 4), np.int16), np.empty((careers, QUARTERS))
    first = np.array([policy.first_match().cumsum(axis=1)[:, :-1] for policy in solution.policies])
    rows[:, 0, 0] = sizes
    rows[:, 0, 3] = (random.random((careers, 1)) > first[types, sizes]).sum(axis=1)
    room = np.empty((2, kernels.OFFERS + len(solution.policies[0].nodes)))
    for start in range(0, careers, CHUNK):
        draws, chunk = random.random((min(CHUNK, careers - start), QUARTERS, 3)), slice(start, start + CHUNK)
        for kind, policy in enumerate(solution.policies):
            stay, own = policy.table[:QUARTERS, :, kernels.STAY], np.flatnonzero(types[chunk] == kind)
            # Between Chebyshev nodes a polynomial overshoots by less than their number times its range at them.
            safe = stay.min(axis=1) - len(policy.nodes) * np.ptp(stay, axis=1) - 1e-9
            kernels.live(policy.packed, policy.nodes, policy.table, safe, draws, own, rows[chunk], wages[chunk], room)
    if observed is not None:
        wages += random.normal(size=wages.shape) * economy["noise_sd"][rows[:, :, 0]]
        wages[random.random(wages.shape) >= observed] = np.nan
    return Panel(np.arange(careers), np.full(careers, QUARTERS), rows, wages, types)


def profiles(economy: Economy, careers: int, seed: int = 0) -> pd.DataFrame:
    """Figures 3 and 4: the two parts of the log wage by type, size and year of experience, when nobody moves."""
    panel = simulate(solve(economy.replace(reach=0)), careers, seed)
    parts = []
    for kind, name in enumerate(TYPES):
        own = panel.of_type(kind)
        match = economy["match_sd"][kind, own.sizes] * kernels.Z[own.rows[:, :, 3]]
        means = own.means(own.wages - match).rename(columns={"mean": "without_match"})
        parts.append(means.assign(match=own.means(match)["mean"], type=name))
    return pd.concat(parts, ignore_index=True)
