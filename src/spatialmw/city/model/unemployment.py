"""Unemployment by workplace, from unemployment by residence (the paper's eq. G.1).

Those who search in workplace i live where its workers live, so U_n = Σ_i (L_ni / L_i) U_i.
Write that as b = A U. Its solution is used if it is positive. If not, U minimises |A U − b|, keeps the total and stays
above a floor. For any y, every U ≥ 0 with that total has y'(A U − b) ≥ total · min(A'y) − y'b, so a y that makes the
right side positive proves that no positive solution exists (Farkas).
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from spatialmw.city.model.pairs import Pairs
from spatialmw.errors import ConvergenceError
from spatialmw.numerics.arrays import Floats, Mask

# No workplace's ratio of unemployed to employed is put below this fraction of the group's.
FLOOR = 0.25
# Among equally good fits, the one nearest to equal ratios is taken.
RIDGE = 1e-6
EXACT = 1e-9  # errors that add up to less than this share of the unemployed are none
MOST_DENSE = 2000  # locations. Direct methods are safer for tracts, whose equations are nearly dependent
# Projected gradients aim at rounding error. Nearly dependent equations never get there, and the misfit has long stopped
# falling, so the move that counts as none, against the largest workplace, grows tenfold every PATIENCE steps.
TIGHTEST, LOOSEST, PATIENCE = 1e-13, 1e-6, 400
EXACT_STEPS, MOST_STEPS = 1000, 20_000  # for active sets or LSQR, and for projected gradients


@dataclass(frozen=True)
class WorkplaceUnemployment:
    unemployed: Floats
    misfit: float = 0.0  # the share of the unemployed whom the solution houses in the wrong location
    at_floor: int = 0
    undetermined: int = 0  # how many more workplaces there are than independent equations


def unemployment_on_pairs(pairs: Pairs, workers: Floats, by_residence: Floats) -> WorkplaceUnemployment:
    """For one group's workers on each pair. A large economy's matrix stays sparse."""
    if pairs.locations <= MOST_DENSE:
        return unemployment_by_workplace(pairs.matrix(workers), by_residence)
    from scipy.sparse import csc_array

    used = workers > 0
    cells = pairs.residence[used].astype(np.int32), pairs.workplace[used].astype(np.int32)
    flows = csc_array((workers[used], cells), shape=(pairs.locations,) * 2)
    return unemployment_by_workplace(flows, by_residence)


def unemployment_by_workplace(flows: Any, by_residence: Floats) -> WorkplaceUnemployment:
    """`flows` is one group's [residence, workplace] matrix. Exact if that is positive, else the best fit."""
    jobs = flows.sum(axis=0)
    hiring = jobs > 0
    even = by_residence.sum() * jobs[hiring] / jobs.sum()
    if isinstance(flows, np.ndarray):
        homes = flows[:, hiring] / jobs[hiring]
        solved, rank = _dense(homes, by_residence, even)
    else:
        homes = flows.tocsc()[:, hiring].astype(float, copy=False)
        homes.data /= np.repeat(jobs[hiring], np.diff(homes.indptr))
        with threadpool_limits(1, "blas"):  # threads would change the order of long sums
            solved, rank = _sparse(homes, by_residence, even)
    misfit = float(np.abs(homes @ solved - by_residence).sum() / (2 * by_residence.sum()))
    unemployed = np.zeros(len(jobs))
    unemployed[hiring] = solved
    at_floor = int((solved == FLOOR * even).sum())
    return WorkplaceUnemployment(unemployed, misfit if misfit > EXACT else 0.0, at_floor, len(even) - rank)


def _is_exact(homes: Any, by_residence: Floats, solved: Floats) -> bool:
    return bool(solved.min() > 0 and np.abs(homes @ solved - by_residence).sum() <= EXACT * by_residence.sum())


def _dense(homes: Floats, by_residence: Floats, even: Floats) -> tuple[Floats, int]:
    """The solution and the rank."""
    deviation, _, rank, _ = np.linalg.lstsq(homes, by_residence - homes @ even, rcond=1e-10)
    if _is_exact(homes, by_residence, even + deviation):
        return even + deviation, int(rank)
    return FLOOR * even + _bounded_fit(homes, by_residence, even), int(rank)


def _sparse(homes: Any, by_residence: Floats, even: Floats) -> tuple[Floats, int]:
    """The rank is that which the pattern of zeros allows."""
    from scipy.sparse.csgraph import structural_rank
    from scipy.sparse.linalg import lsqr

    rank = int(structural_rank(homes.T))
    if rank == len(even) and (solved := _by_active_sets(homes, by_residence, even)) is not None:
        return solved, rank
    # Slower, but these methods stay near equal ratios where the equations do not decide, or barely do.
    homes, gap = homes.tocsr(), by_residence - homes @ even
    solved = even + lsqr(homes, gap, atol=1e-15, btol=1e-15, conlim=1e10, iter_lim=EXACT_STEPS)[0]
    if _is_exact(homes, by_residence, solved):
        return solved, rank
    return FLOOR * even + _bounded_fit_sparse(homes, by_residence, even), rank


def _by_active_sets(homes: Any, by_residence: Floats, even: Floats) -> Floats | None:
    """The fit comes first, since its errors usually prove that nothing positive is exact. None if it is not found."""
    from spatialmw.numerics.active_set import fit_with_total

    floor = FLOOR * even
    excess = fit_with_total(homes, by_residence - homes @ floor, even - floor, EXACT_STEPS)
    if excess is None:
        return None
    errors, total = homes @ (floor + excess) - by_residence, by_residence.sum()
    proof = total * (homes.T @ errors).min() - errors @ by_residence
    if excess.min() > 0 or proof > 2 * EXACT * total * np.abs(errors).max():
        return floor + excess
    lower = fit_with_total(homes, by_residence, even, EXACT_STEPS)
    if lower is None:
        return None
    return lower if _is_exact(homes, by_residence, lower) else floor + excess


def _bounded_fit(homes: Floats, by_residence: Floats, even: Floats) -> Floats:
    """Unemployment above the floor, by non-negative least squares that keeps the total."""
    from scipy.optimize import nnls

    room = (1 - FLOOR) * even
    heavy = 1e4  # makes the total a constraint in all but name
    design = np.vstack([homes, RIDGE * np.eye(len(even)), np.full(len(even), heavy)])
    target = np.concatenate([by_residence - homes @ (FLOOR * even), RIDGE * room, [heavy * room.sum()]])
    excess: Floats = nnls(design, target, maxiter=50 * len(even))[0]
    return excess * room.sum() / excess.sum()


def _bounded_fit_sparse(homes: Any, by_residence: Floats, even: Floats) -> Floats:
    """The same fit by accelerated projected gradients, restarted whenever they overshoot."""
    room = (1 - FLOOR) * even
    target, back = by_residence - homes @ (FLOOR * even), homes.T.tocsr()
    # No entry is negative, so the row sums of homes' homes bound its curvature.
    step = 1 / (back @ (homes @ np.ones(len(even))))
    excess, ahead, run, total = room, room, 0, room.sum()
    for steps in range(MOST_STEPS):
        following = _onto_total(ahead - step * (back @ (homes @ ahead - target)), step, total, excess > 0)
        if np.abs(following - ahead).max() <= min(TIGHTEST * 10 ** (steps / PATIENCE), LOOSEST) * room.max():
            return following
        run = 0 if ((ahead - following) / step) @ (following - excess) > 0 else run + 1
        excess, ahead = following, following + run / (run + 3) * (following - excess)
    raise ConvergenceError(
        f"Unemployment by workplace was not found in {MOST_STEPS:,} steps: too many of the {len(even):,} workplaces "
        "draw their workers from the same places. Use coarser locations."
    )


def _onto_total(point: Floats, step: Floats, total: float, kept: Mask) -> Floats:
    """max(point − level · step, 0), at the level that makes it add up to `total`. `kept` guesses what is positive."""
    moved = point - step * ((point @ kept - total) / (step @ kept))
    kept = moved > 0
    while True:  # no guess puts the level too high, so from here it only rises
        moved = point - step * ((point @ kept - total) / (step @ kept))
        if not (kept & (moved < 0)).any():
            return moved * kept
        kept &= moved > 0
