import numpy as np
import pytest

from spatialmw.numerics.chord import Chord


def test_each_system_converges_or_says_that_it_did_not():
    """e^x − 1 = target has no root for a target below −1."""
    targets = np.array([[0.1, -0.2, -3.0], [0.05, 0.0, 0.0]])
    points, _, errors = Chord(lambda moves: moves, 2).solve(lambda x, cases: np.expm1(x) - targets[:, cases], 3, 1e-12)
    assert points[:, :2] == pytest.approx(np.log1p(targets[:, :2]), abs=1e-11)
    assert (errors <= 1e-12).tolist() == [True, True, False]
