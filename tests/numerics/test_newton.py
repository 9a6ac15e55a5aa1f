import numpy as np
import pytest

from spatialmw import ConvergenceError
from spatialmw.config.solver import Solver
from spatialmw.numerics.newton import solve_newton
from spatialmw.numerics.scaling import scale_matrix


class Cubic:
    """x³ − 3x + 3, whose one root lies beyond a local minimum of the error at x = 1."""

    def __init__(self, unknowns):
        self.unknowns, self.residual = unknowns, unknowns**3 - 3 * unknowns + 3

    def newton_step(self, damping=0.0):
        return -self.residual / (3 * self.unknowns**2 - 3 + damping)


def test_it_passes_a_fold_that_stops_a_line_search():
    point, record = solve_newton(Cubic, np.array([1.5]), Solver(), "It")
    assert point.unknowns[0] == pytest.approx(np.roots([1, 0, -3, 3]).real.min())
    assert record.residual <= 1e-10


def test_it_raises_instead_of_returning_the_last_iterate():
    with pytest.raises(ConvergenceError, match="It did not converge"):
        solve_newton(Cubic, np.array([1.5]), Solver(max_iterations=3), "It")


def test_scaling_a_nearly_diagonal_kernel_in_two_blocks():
    rng = np.random.default_rng(0)
    log_kernel = -12.0 * np.abs(np.subtract.outer(np.arange(8), np.arange(8)))
    log_kernel[:4, 4:] = log_kernel[4:, :4] = -np.inf
    truth = np.exp(log_kernel + rng.normal(0, 8, 8))
    truth /= truth.sum(axis=1, keepdims=True)
    row, column, _ = scale_matrix(log_kernel, truth.sum(axis=1), truth.sum(axis=0), Solver(tolerance=1e-12), "It")
    assert np.exp(log_kernel + row[:, None] + column) == pytest.approx(truth, abs=1e-10)
