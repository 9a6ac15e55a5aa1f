from dataclasses import replace

import numpy as np
import pytest

from spatialmw.careers import decompose, estimate, preset, simulate, solve
from spatialmw.careers.model.economy import ESTIMABLE, FAMILIES
from spatialmw.careers.model.likelihood import Likelihood
from spatialmw.errors import ConvergenceError, InputError, NotIdentifiedError

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("careers")]
TRUTH = preset("college")


def all_but(*free):
    return [name for name in FAMILIES if name not in free]


@pytest.fixture(scope="module")
def panel():
    # On this panel, a search that lets the types part early ends with them swapped in medium places.
    return simulate(solve(TRUTH), 586, seed=3, observed=0.25)


@pytest.fixture(scope="module")
def found(panel):
    return estimate(panel, tolerance=0.05)


def test_all_parameters_are_recovered_from_a_neutral_start(panel, found):
    table = found.tidy()
    errors = (table["estimate"] - TRUTH.vector()[ESTIMABLE]) / table["std_error"]
    assert (errors.abs() < 2).sum() >= 59
    assert 0.6 < np.sqrt((errors**2).mean()) < 1.4  # so the errors are not merely wide
    assert 0 < 2 * (found.log_likelihood - Likelihood(panel)(TRUTH).sum()) < 107  # the 99.9th percentile of χ²(66)
    assert ((found.high_type > 0.5) == panel.types).mean() > 0.9


def test_intervals_from_draws_surround_the_estimate(found):
    draws, _ = found.draws(20)
    table = decompose(found.economy, 5_000, draws=draws, careers_per_draw=1_000)
    assert table["premium"].between(table["premium_lower"], table["premium_upper"]).all()
    assert (table["premium_upper"] - table["premium_lower"]).between(0.03, 0.4).all()
    spread = np.std([draw["intercept"][0, 0] for draw in found.draws(400)[0]])
    assert spread == pytest.approx(found.tidy()["std_error"][0], rel=0.15)


def test_standard_errors_agree_with_the_curvature_of_the_likelihood(panel):
    one = estimate(panel, TRUTH.replace(switching_sd=15), all_but("switching_sd"), tolerance=1e-8)
    row = one.tidy().set_index("term").loc["switching_sd"]
    drops = [
        one.log_likelihood - Likelihood(panel)(one.economy.replace(switching_sd=row["estimate"] + step)).sum()
        for step in (-row["std_error"], row["std_error"])
    ]
    assert np.mean(drops) == pytest.approx(0.5, rel=0.25)
    assert (one.tidy()["status"] == "fixed").sum() == 65


def test_a_resumed_search_ends_where_an_unbroken_one_does(panel):
    start, fixed, steps = TRUTH.replace(noise_sd=0.6, low_share=0.2), all_but("noise_sd", "low_share"), []
    with pytest.raises(ConvergenceError, match=r"after 2 iterations.*Raise max_iterations"):
        estimate(panel, start, fixed, max_iterations=2, on_step=steps.append)
    resumed, unbroken = estimate(panel, start, fixed, resume=steps[-1]), estimate(panel, start, fixed)
    assert resumed.convergence == unbroken.convergence
    np.testing.assert_array_equal(resumed.economy.vector(), unbroken.economy.vector())


def test_the_low_type_has_the_lower_wages_whatever_the_start(panel):
    swapped = {name: TRUTH[name][::-1] for name, family in FAMILIES.items() if len(family.shape) == 2}
    start, fixed = TRUTH.replace(**swapped, low_share=1 - TRUTH["low_share"]), all_but("intercept", "low_share")
    plain, turned = (estimate(panel, one, fixed, tolerance=1e-6) for one in (TRUTH, start))
    np.testing.assert_allclose(turned.economy.vector(), plain.economy.vector(), atol=1e-3)
    np.testing.assert_allclose(turned.covariance, plain.covariance, atol=1e-4)
    np.testing.assert_allclose(turned.high_type, plain.high_type, atol=1e-2)


def test_what_cannot_be_estimated_is_refused(panel):
    with pytest.raises(NotIdentifiedError, match="100 workers are too few for 66"):
        estimate(simulate(solve(TRUTH), 100, observed=0.25))
    with pytest.raises(NotIdentifiedError, match="No wage is observed in a large place"):
        estimate(replace(panel, wages=np.where(panel.sizes == 2, np.nan, panel.wages)))
    with pytest.raises(InputError, match="Did you mean 'reach'"):
        estimate(panel, fixed=["reech"])
    with pytest.raises(InputError, match="have no chance at the starting values"):
        estimate(replace(panel, wages=panel.wages + 50 * (panel.people == 7)[:, None]), TRUTH)
    with pytest.raises(NotIdentifiedError, match="do not identify moving_cost"):
        estimate(
            simulate(solve(TRUTH.replace(reach=0)), 50, observed=1), TRUTH.replace(reach=0), all_but("moving_cost")
        )
