import numpy as np
import pandas as pd
import pytest

from spatialmw.numerics.arrays import logistic
from spatialmw.skills import Parameters, build_economy, estimate_elasticities, solve_levels
from spatialmw.skills.model.solve import Fundamentals
from spatialmw.skills.model.trade import Trade
from tests.skills.economies import random_locations

NAMES = ["theta", "rho", "phi", "alpha"]


def planted(truth, places=1500):
    """An economy, and instruments that are valid but noisy."""
    random, locations = np.random.default_rng(1), random_locations(places)
    quality, bias, taste, productivity = random.normal(size=(4, places)) * [[0.2], [0.12], [0.08], [0.05]]
    intensity, amenity = np.log(logistic(np.array([bias - 1, 1 - bias]))), np.array([quality, quality - taste])
    trade = Trade.at(build_economy(locations).trade_costs, truth.sigma)
    state = solve_levels(Fundamentals(truth, productivity, intensity, amenity, trade, np.array([3e7, 5e7]), 20.0))
    locations[["high_workers", "low_workers", "high_wage", "low_wage"]] = np.vstack([state.workers, state.wages]).T
    return build_economy(locations), *(np.array([bias, quality]) + random.normal(0, 0.04, (2, places)))


@pytest.mark.parametrize("eta", [0.0, 0.05])
def test_iv_recovers_planted_elasticities_and_ols_does_not(eta):
    truth = Parameters(theta=5, rho=2.5, phi=0.08, alpha=0.2, eta_high=eta)
    table = estimate_elasticities(*planted(truth), Parameters(eta_high=eta)).tidy()
    true = np.array([getattr(truth, name) for name in NAMES])
    assert (table["source"] == "estimated").all()
    np.testing.assert_allclose(table["used"], true, rtol=0.15)
    assert (abs(table["iv"] - true) < 3 * table["iv_error"]).all()
    assert (abs(table["ols"] / true - 1)[:3] > 0.3).all()


def test_the_demand_equation_matches_linearmodels():
    from linearmodels.iv import IV2SLS

    economy, industry, quality = planted(Parameters(theta=5), 200)
    result = estimate_elasticities(economy, industry, quality)
    n, w = np.log(economy.workers), np.log(economy.wages)
    frame = pd.DataFrame({"n": n[0] - n[1], "w": w[0] - w[1], "size": n[0], "industry": industry, "quality": quality})
    frame["u"] = IV2SLS.from_formula("w ~ 1 + [n ~ industry]", frame, weights=economy.population).fit().resids
    other = IV2SLS.from_formula("n ~ 1 + [w + size ~ u + quality]", frame, weights=economy.population).fit(
        debiased=True
    )
    slope, size = other.params[["w", "size"]]
    rho, phi = result.tidy().iloc[1], result.tidy().iloc[2]
    assert (rho["iv"], phi["iv"], rho["iv_error"]) == pytest.approx((-slope, -size / slope, other.std_errors["w"]))
    draws = np.random.default_rng(0).multivariate_normal(
        [slope, size], other.cov.loc[["w", "size"], ["w", "size"]] / 1e4, 9999
    )
    assert phi["iv_error"] == pytest.approx(100 * np.std(draws[:, 1] / draws[:, 0]), rel=0.03)


def test_absent_and_weak_instruments_leave_the_published_values_and_say_so():
    economy, _, _ = planted(Parameters(), 100)
    noise = np.random.default_rng(5).normal(size=100)
    result = estimate_elasticities(economy, None, noise, Parameters(alpha=0.2), free=NAMES[:3])
    assert result.parameters == Parameters(alpha=0.2)
    assert list(result.tidy()["source"]) == ["published", "published", "published", "set"]
    assert "cannot be built" in result.notes[0].text
    assert "first-stage F" in result.notes[1].text


def test_an_estimate_of_the_wrong_sign_is_not_used():
    economy, _, _ = planted(Parameters(), 300)
    (high, low), (high_wage, low_wage) = np.log(economy.workers), np.log(economy.wages)
    result = estimate_elasticities(economy, high - low - 8 * (high_wage - low_wage))
    assert result.tidy()["iv"][0] < 0
    assert result.parameters.theta == 13.8
    assert "outside the model's range" in result.notes[0].text
