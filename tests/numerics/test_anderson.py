import numpy as np
import pytest

from spatialmw import ConvergenceError
from spatialmw.config.solver import Solver
from spatialmw.numerics.anderson import solve_fixed_point


def test_it_solves_a_map_whose_plain_iteration_diverges():
    rng = np.random.default_rng(0)
    matrix, shift = np.diag(np.linspace(-3, 0.95, 12)), rng.normal(size=12)
    point, record = solve_fixed_point(lambda x: matrix @ x + shift, np.zeros(12), Solver(), "It", damping=0.4)
    assert point == pytest.approx(np.linalg.solve(np.eye(12) - matrix, shift))
    assert record.iterations < 40


@pytest.mark.parametrize("update", [lambda x: x + 1 + x**2, lambda x: x * np.nan])
def test_it_raises_where_there_is_no_fixed_point(update):
    with pytest.raises(ConvergenceError, match="It did not converge"):
        solve_fixed_point(update, np.zeros(2), Solver(max_iterations=50), "It")
