"""The value functions, by backward induction on one state variable.

The wage depends on the years x_k worked in each class only through their sum X and m = Σ β₁_k x_k / X, and working
d more quarters in j moves m to (n m + d β₁_j)/(n + d). So the values depend on (x₁, x₂, x₃) only through n and m.
They are smooth in m, which never leaves [min β₁, max β₁], and a polynomial through a few nodes carries them.
"""

from dataclasses import dataclass
from math import erfc, sqrt

import numpy as np
import pandas as pd

from spatialmw.careers.model import kernels
from spatialmw.careers.model.economy import Economy
from spatialmw.careers.model.panel import QUARTERS
from spatialmw.careers.settings import SIZES, TYPES
from spatialmw.config.solver import Solver
from spatialmw.errors import ConvergenceError, InputError
from spatialmw.numerics.arrays import Floats, Ints
from spatialmw.numerics.convergence import Convergence, not_converged

# Experience at the start of each period, and at retirement: quarters for 15 years, then years to 35.
STARTS: Ints = np.array([*range(QUARTERS), *range(QUARTERS, 141, 4)])


@dataclass(frozen=True)
class Policy:
    """One type's solution, in the layout that `kernels` describes."""

    packed: Floats
    nodes: Floats
    table: Floats
    convergence: Convergence

    def first_match(self) -> Floats:
        """The distribution of the first job's match, by size: that of local offers taken from unemployment."""
        state = self.table[0, 0]
        gaps = (state[kernels.WORK] - state[kernels.IDLE, :, :1]) / self.packed[kernels.S_U, 0]
        weights = kernels.F * [[erfc(-gap / sqrt(2)) for gap in row] for row in gaps]
        if not (weights.sum(axis=1) > 0).all():
            raise ConvergenceError("Nobody would take a first job. Lower benefit, or raise unemployment_sd.")
        return weights / weights.sum(axis=1, keepdims=True)


@dataclass(frozen=True)
class Solution:
    economy: Economy
    policies: tuple[Policy, ...]  # by type

    @property
    def convergence(self) -> Convergence:
        """The worst of the fixed points for the value of unemployment."""
        records = [policy.convergence for policy in self.policies]
        return Convergence(max(one.iterations for one in records), max(one.residual for one in records))

    def entry_values(self) -> Floats:
        """Expected lifetime utility at the first job, by (type, size)."""
        return np.array([(one.first_match() * one.table[0, 0, kernels.WORK]).sum(axis=1) for one in self.policies])

    def tidy(self) -> pd.DataFrame:
        """Values without experience: of unemployment, of a job with a match of zero, and of the first job."""
        states = np.array([policy.table[0, 0] for policy in self.policies])
        return pd.DataFrame(
            {
                "type": np.repeat(TYPES, 3),
                "size": SIZES * 2,
                "unemployed": states[:, kernels.IDLE, :, 0].ravel(),
                "working": states[:, kernels.WORK, :, 3].ravel(),
                "entry": self.entry_values().ravel(),
            }
        )


def pack(economy: Economy, kind: int) -> Floats:
    """One type's parameters, as the kernels read them."""
    packed = np.empty((kernels.R + 3, 3))
    for row, name in enumerate(kernels.ROWS):
        packed[row] = economy[name][kind] if economy[name].ndim == 2 else economy[name]
    packed[kernels.R :] = economy.outside_offers().T
    return packed


def solve_type(packed: Floats, nodes: int, solver: Solver, starts: Ints = STARTS) -> Policy:
    # The padding keeps the nodes apart when every class teaches alike.
    low, high = packed[kernels.B1].min() - 1e-4, packed[kernels.B1].max() + 1e-4
    points = (low + high) / 2 - (high - low) / 2 * np.cos(np.linspace(0, np.pi, nodes))
    table = np.zeros((len(starts) - 1, nodes, 6, 3, kernels.MATCHES))
    room = np.empty(nodes), np.zeros((4, kernels.OFFERS))
    record = Convergence(
        *kernels.backwards(packed, points, starts, table, *room, solver.tolerance, solver.max_iterations)
    )
    if not np.isfinite(table[0]).all():
        raise ConvergenceError("The value of a job is not finite. Use less extreme parameters.")
    if record.residual > solver.tolerance:
        raise not_converged("The value of unemployment", record, solver)
    return Policy(packed, points, table, record)


def solve(economy: Economy, nodes: int = 5, solver: Solver | None = None) -> Solution:
    if problem := economy.problem():
        raise InputError(f"{problem}. Correct the parameters or the shocks.")
    if nodes < 2:
        raise InputError("The solver needs at least 2 nodes.")
    return Solution(economy, tuple(solve_type(pack(economy, kind), nodes, solver or Solver()) for kind in range(2)))
