"""Unemployment by workplace, from unemployment by residence (the paper's eq. G.1).

Those who search in workplace i live where its workers live, so U_n = Σ_i (L_ni / L_i) U_i.
"""

from dataclasses import dataclass

import numpy as np

from spatialmw.numerics.arrays import Floats

# No workplace's ratio of unemployed to employed is put below this fraction of the group's.
FLOOR = 0.25
# Among equally good fits, the one nearest to equal ratios is taken.
RIDGE = 1e-6


@dataclass(frozen=True)
class WorkplaceUnemployment:
    unemployed: Floats
    misfit: float = 0.0  # the share of the unemployed whom the solution houses in the wrong location
    at_floor: int = 0
    undetermined: int = 0  # how many more workplaces there are than independent equations


def unemployment_by_workplace(flows: Floats, by_residence: Floats) -> WorkplaceUnemployment:
    """`flows` is one group's [residence, workplace] matrix. Exact if that is positive, else the best fit."""
    jobs = flows.sum(axis=0)
    hiring = jobs > 0
    homes = flows[:, hiring] / jobs[hiring]
    total = by_residence.sum()
    even = total * jobs[hiring] / jobs.sum()

    deviation, _, rank, _ = np.linalg.lstsq(homes, by_residence - homes @ even, rcond=1e-10)
    solved = even + deviation
    at_floor = 0
    if solved.min() <= 0 or np.abs(homes @ solved - by_residence).sum() > 1e-9 * total:
        excess = _bounded_fit(homes, by_residence, even)
        solved, at_floor = FLOOR * even + excess, int((excess == 0).sum())
    misfit = float(np.abs(homes @ solved - by_residence).sum() / (2 * total))
    unemployed = np.zeros(len(jobs))
    unemployed[hiring] = solved
    return WorkplaceUnemployment(unemployed, misfit if misfit > 1e-9 else 0.0, at_floor, len(even) - int(rank))


def _bounded_fit(homes: Floats, by_residence: Floats, even: Floats) -> Floats:
    """Unemployment above the floor, by non-negative least squares that keeps the total."""
    from scipy.optimize import nnls

    room = (1 - FLOOR) * even
    heavy = 1e4  # makes the total a constraint in all but name
    design = np.vstack([homes, RIDGE * np.eye(len(even)), np.full(len(even), heavy)])
    target = np.concatenate([by_residence - homes @ (FLOOR * even), RIDGE * room, [heavy * room.sum()]])
    excess: Floats = nnls(design, target, maxiter=50 * len(even))[0]
    return excess * room.sum() / excess.sum()
