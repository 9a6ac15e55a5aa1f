"""Whether an equilibrium is one that workers would return to, and whether there are others.

The accelerated solver finds unstable equilibria as readily as stable ones, and their responses have the wrong sign.
"""

import numpy as np

from spatialmw.config.solver import Solver
from spatialmw.errors import ConvergenceError
from spatialmw.numerics.arrays import Floats
from spatialmw.skills.model.solve import Equilibrium, Fundamentals, Markets, solve_levels

NUDGE, ACCURACY = 1e-6, 1e-3
DRIFT_STEPS, LONGEST_STEP = 40, 0.25  # in logs


def is_stable(fundamentals: Fundamentals, found: Equilibrium) -> bool:
    """No small disturbance grows as workers move to better places and prices follow trade surpluses."""
    from scipy.sparse.linalg import LinearOperator, eigs

    update, point = Markets(fundamentals).update, found.unknowns.ravel()
    centre = update(point)
    slopes = LinearOperator(
        (len(point),) * 2, lambda move: (update(point + NUDGE * move) - centre) / NUDGE, dtype=float
    )
    start = np.random.default_rng(0).normal(size=len(point))
    return bool(eigs(slopes, 1, which="LR", v0=start, tol=ACCURACY)[0][0].real < 1 + ACCURACY)


def check_starts(
    fundamentals: Fundamentals, found: Equilibrium, starts: int = 5, solver: Solver | None = None, seed: int = 0
) -> Floats:
    """From each of several random starts, the largest gap to `found` in log workers or wages; NaN if a solve failed.

    Workers first drift for a while without acceleration, so that a start leads to the equilibrium that attracts it.
    """
    random, gaps, update = np.random.default_rng(seed), np.full(starts, np.nan), Markets(fundamentals).update
    for number in range(starts):
        start = (random.normal(size=(3, found.workers.shape[1])) * [[1.0], [1.0], [0.2]]).ravel()
        with np.errstate(all="ignore"):
            start = update(start)  # to the right totals
            for _ in range(DRIFT_STEPS):
                step = (update(start) - start) / 2
                start = start + step * min(1, LONGEST_STEP / np.abs(step).max())
        try:
            gaps[number] = solve_levels(fundamentals, solver, start).gap_to(found)
        except ConvergenceError:
            continue
    return gaps
