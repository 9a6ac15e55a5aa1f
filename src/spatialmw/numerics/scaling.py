"""Matrix scaling: row and column factors that give a non-negative kernel the wanted sums.

Alternating row and column scaling crawls when the kernel is nearly diagonal, as commuting is, so the
column factors are found by Newton's method, with the rows scaled exactly at every point.
"""

import numpy as np

from spatialmw.config.solver import Solver
from spatialmw.numerics.arrays import Floats, log_sum_exp
from spatialmw.numerics.convergence import Convergence
from spatialmw.numerics.newton import solve_newton

WARM_UP_SWEEPS = 20


class _Scaled:
    def __init__(self, log_kernel: Floats, rows: Floats, columns: Floats, log_column: Floats) -> None:
        self.unknowns = log_column
        self.log_row = np.log(rows) - log_sum_exp(log_kernel + log_column, axis=1)
        self.log_cells = log_kernel + log_column + self.log_row[:, None]
        self.log_sums = log_sum_exp(self.log_cells, axis=0)
        self.rows = rows
        self.residual = self.log_sums - np.log(columns)

    def newton_step(self, damping: float = 0.0) -> Floats:
        within_column = np.exp(self.log_cells - self.log_sums)
        within_row = np.exp(self.log_cells) / self.rows[:, None]
        # The factors' level is free, once for each unconnected block; the ridge leaves it where it is.
        jacobian = (1 + damping + 1e-11) * np.eye(len(self.residual)) - within_column.T @ within_row
        sums = np.exp(self.log_sums)
        return np.linalg.solve(jacobian, sums @ self.residual / sums.sum() - self.residual)


def scale_matrix(
    log_kernel: Floats, rows: Floats, columns: Floats, solver: Solver, what: str
) -> tuple[Floats, Floats, Convergence]:
    """Log row factors and log column factors. `rows` and `columns` are positive, with equal totals."""
    log_column = np.zeros(len(columns))
    for _ in range(WARM_UP_SWEEPS):
        log_column = log_column - _Scaled(log_kernel, rows, columns, log_column).residual
    point, record = solve_newton(lambda x: _Scaled(log_kernel, rows, columns, x), log_column, solver, what)
    return point.log_row, point.unknowns, record
