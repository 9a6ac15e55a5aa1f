import numpy as np
import pytest
from scipy.optimize import nnls
from scipy.sparse import csc_array

from spatialmw.numerics.active_set import fit_with_total
from spatialmw.numerics.approximate_inverse import ApproximateInverse
from spatialmw.numerics.columns import Columns


def overlapping(rows, columns, seed):
    """Columns of unequal length along a line, many of them dominated by the same heavy row."""
    rng = np.random.default_rng(seed)
    apart = np.abs(np.arange(rows)[:, None] - np.linspace(0, rows - 1, columns))
    entries = (apart < 12) * np.exp(rng.normal(0, 0.5, apart.shape) - apart / 2)
    return entries * np.exp(rng.normal(0, 1.4, (rows, 1))) * rng.uniform(0.2, 5, columns), rng


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("rows", "columns"), [(1, 1), (8, 5), (300, 300), (400, 250)])
def test_the_fit_is_the_dense_one(rows, columns, seed):
    matrix, rng = overlapping(rows, columns, seed)
    start = np.exp(rng.normal(size=columns))
    target = matrix @ start * np.exp(rng.normal(0, 0.3, rows))
    found = fit_with_total(csc_array(matrix), target, start, 1000)
    heavy = 1e6
    dense = nnls(np.vstack([matrix, np.full(columns, heavy)]), np.append(target, heavy * start.sum()), maxiter=50_000)
    np.testing.assert_allclose(found, dense[0], atol=1e-6)
    assert ((found == 0) == (dense[0] == 0)).all()
    assert found.sum() == pytest.approx(start.sum(), rel=1e-12)


def test_too_few_steps_give_no_result():
    matrix, rng = overlapping(100, 100, 0)
    assert fit_with_total(csc_array(matrix), rng.random(100), np.ones(100), 5) is None


def test_the_inverse_is_exact_when_every_larger_column_is_a_regressor():
    rng = np.random.default_rng(0)
    matrix = rng.uniform(0.5, 2, (7, 7))
    inverse = ApproximateInverse(Columns(csc_array(matrix)), rng.random(7))
    for free in (np.arange(7) % 3 > 0, np.full(7, True), np.arange(7) != 4):
        residuals = matrix[:, free] @ inverse.factor(free).toarray().T
        np.testing.assert_allclose(residuals.T @ residuals, np.eye(free.sum()), atol=1e-6)


def test_a_row_that_every_column_shares_does_not_fill_the_cosines():
    matrix = np.eye(500)
    matrix[0] = 1
    assert Columns(csc_array(matrix)).cosines.nnz <= 8 * np.count_nonzero(matrix)
