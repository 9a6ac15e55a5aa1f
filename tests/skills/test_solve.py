from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from spatialmw.errors import ConvergenceError, InputError
from spatialmw.skills import Parameters, Shock, Solver, build_economy, check_starts, invert, solve_changes, solve_levels
from spatialmw.skills.model.stability import is_stable
from tests.skills import appendix_d
from tests.skills.economies import random_economy, random_locations

TIGHT = Solver(tolerance=1e-12)
SHOCKS = [
    Shock(variable="productivity", where=["0001", "0002"], percent=20),
    Shock(variable="skill_bias", where=["0003"], percent=15),
    Shock(variable="amenity", where=["0004"], group="low", percent=-10),
    Shock(variable="trade_cost", where=["0005"], percent=60),
]
PARAMETERS = st.builds(
    Parameters,
    sigma=st.floats(2, 9),
    goods_share=st.floats(0.5, 0.7),
    theta=st.floats(2, 15),
    rho=st.floats(2, 4) | st.just(0.6),
    phi=st.floats(0, 0.1),
    alpha=st.floats(0, 0.3),
    eta_high=st.floats(0, 0.03),
    eta_low=st.floats(-0.02, 0.02),
)


@given(PARAMETERS, st.integers(0, 99), st.integers(2, 40), st.booleans())
def test_inverting_and_solving_afresh_returns_the_data(parameters, seed, places, asymmetric):
    economy = random_economy(places, seed, asymmetric)
    solved = solve_levels(invert(economy, parameters).fundamentals, TIGHT)
    np.testing.assert_allclose(solved.workers, economy.workers, rtol=1e-9)
    np.testing.assert_allclose(solved.wages, economy.wages, rtol=1e-9)
    np.testing.assert_allclose(solved.welfare, 1, rtol=1e-9)


def test_appendix_d_agrees_on_symmetric_costs():
    economy, p = random_economy(60), Parameters()
    inversion = invert(economy, p)
    productivity, beta, amenity = appendix_d.invert(economy.workers, economy.wages, economy.trade_costs, p)
    ours = inversion.fundamentals
    assert np.ptp(np.log(productivity) - ours.log_productivity) < 1e-9
    assert np.ptp(np.log(amenity) - ours.log_amenity, axis=1).max() < 1e-9
    np.testing.assert_allclose(np.log(beta), ours.log_intensity, atol=1e-12)

    before = appendix_d.solve(productivity, beta, amenity, ours.totals, economy.trade_costs**-3, p, 1e-13)
    costs = economy.trade_costs.copy()
    productivity[[1, 2]] *= 1.2
    beta[0, 3] *= 1.15
    amenity[1, 4] *= 0.9
    costs[5] = costs[:, 5] = 1 + 1.6 * (costs[5] - 1)
    workers, wages, welfare, _ = appendix_d.solve(productivity, beta, amenity, ours.totals, costs**-3, p, 1e-13)
    after = solve_changes(inversion, SHOCKS, TIGHT).after
    np.testing.assert_allclose(after.workers, workers, rtol=1e-9)
    assert np.ptp(np.log(after.wages / wages)) < 1e-9
    np.testing.assert_allclose(after.welfare, welfare / before[2], rtol=1e-9)


def test_the_papers_conditions_hold_with_asymmetric_costs_and_endogenous_amenities():
    economy, p = random_economy(25, asymmetric=True), Parameters(eta_high=0.03, eta_low=0.01)
    result = solve_changes(invert(economy, p), SHOCKS[:3], TIGHT)
    found, (n, w) = result.fundamentals, (result.after.workers, result.after.wages)
    beta = np.exp(found.log_intensity) * [n[0] ** p.phi, np.ones(25)]
    unit_cost = (beta**p.rho * w ** (1 - p.rho)).sum(axis=0) ** (1 / (1 - p.rho))  # 9
    price = economy.trade_costs * unit_cost / (np.exp(found.log_productivity) * n.sum(axis=0) ** p.alpha)  # 11
    index, bill = (price ** (1 - p.sigma)).sum(axis=1) ** (1 / (1 - p.sigma)), (n * w).sum(axis=0)
    np.testing.assert_allclose(bill @ (price / index[:, None]) ** (1 - p.sigma), bill, rtol=1e-9)  # 15
    amenity = np.exp(found.log_amenity) * (n[0] / n[1]) ** np.array([[0.03], [0.01]])
    appeal = (w * amenity / index**p.goods_share / bill ** (1 - p.goods_share)) ** p.theta
    np.testing.assert_allclose(n / found.totals[:, None], appeal / appeal.sum(axis=1, keepdims=True), rtol=1e-9)  # 6
    rho = p.rho * (1 - p.theta * 0.02)
    taste, bias = np.diff(found.log_amenity, axis=0)[0] * -1, np.diff(found.log_intensity, axis=0)[0] * -1
    premium = (rho * (bias + p.phi * np.log(n[0])) - p.theta * taste) / (p.theta + rho)  # 28
    assert np.ptp(np.log(w[0] / w[1]) - premium) < 1e-9


def test_a_uniform_productivity_rise_moves_no_one():
    economy = random_economy(asymmetric=True)
    result = solve_changes(invert(economy), [Shock(variable="productivity", percent=10)])
    np.testing.assert_allclose(result.after.workers, economy.workers, rtol=1e-9)
    assert result.welfare == pytest.approx({"high": 1.1**0.645, "low": 1.1**0.645}, rel=1e-9)


@pytest.mark.parametrize(("phi", "same"), [(0.0, True), (0.112, False)])
def test_with_equal_relative_fundamentals_only_phi_makes_the_premium_differ(phi, same):
    found = invert(random_economy(), Parameters(phi=phi)).fundamentals
    intensity = np.log([[0.4], [0.6]]) * np.ones(30)
    high, low = solve_levels(replace(found, log_intensity=intensity, log_amenity=found.log_amenity[[0, 0]])).wages
    assert (np.ptp(high / low) < 1e-9) == same


def test_autarky_between_twins_costs_what_the_home_share_says():
    locations = random_locations(2).assign(high_workers=10, low_workers=20, high_wage=3, low_wage=2)
    inversion = invert(build_economy(locations, np.array([[1, 1.5], [1.5, 1]])))
    result = solve_changes(inversion, [Shock(variable="trade_cost", percent=np.inf)])
    assert result.welfare["low"] == pytest.approx((1 / (1 + 1.5**-3)) ** (0.645 / 3), rel=1e-9)


@pytest.mark.parametrize("where", [None, ["0003"]])
def test_prohibitive_costs_are_the_limit_of_high_ones(where):
    inversion = invert(random_economy(12))
    closed, nearly = (
        solve_changes(inversion, [Shock(variable="trade_cost", where=where, percent=percent)])
        for percent in (np.inf, 1e8)
    )
    np.testing.assert_allclose(closed.after.workers, nearly.after.workers, rtol=1e-7)
    assert check_starts(closed.fundamentals, closed.after, 3).max() < 1e-7


def test_the_three_scales_of_a_cost_shock():
    economy = random_economy(5)
    costs, away = economy.trade_costs, ~np.eye(5, dtype=bool)
    for scale, expected in {"margin": 1 + 2 * (costs - 1), "factor": 2 * costs, "power": costs**2}.items():
        trade = solve_changes(
            invert(economy), [Shock(variable="trade_cost", percent=100, scale=scale)]
        ).fundamentals.trade
        np.testing.assert_allclose(trade.away[away], expected[away] ** -3)
        np.testing.assert_allclose(trade.home, 1)


def test_other_starts_agree_unless_agglomeration_is_too_strong():
    inversion = invert(random_economy(40))
    assert check_starts(inversion.fundamentals, inversion.baseline).max() < 1e-8
    # Either of two distant twins can be the core, and the other the periphery.
    twins = random_locations(2).assign(high_workers=10, low_workers=20, high_wage=3, low_wage=2)
    inversion = invert(build_economy(twins, np.array([[1, 4], [4, 1]])), Parameters(phi=0, alpha=0.8))
    assert np.nanmax(check_starts(inversion.fundamentals, inversion.baseline, 8)) > 1


@pytest.mark.parametrize("margin", [-0.02, 0.02])
def test_stability_is_lost_where_agglomeration_outweighs_congestion(margin):
    # With free trade and φ = 0, utility's slope in size is δ(1 + α)(1 − 1/σ) − 1 − 1/θ.
    alpha = (1 + 1 / 13.8) / (0.645 * 0.75) - 1 + margin
    inversion = invert(build_economy(random_locations(20), np.ones((20, 20))), Parameters(phi=0, alpha=alpha))
    assert is_stable(inversion.fundamentals, inversion.baseline) == (margin < 0)


def test_no_convergence_is_no_result():
    with pytest.raises(ConvergenceError, match="max_iterations"):
        solve_changes(invert(random_economy()), SHOCKS, Solver(max_iterations=3))


def test_bad_data_are_refused():
    locations = random_locations(3)
    with pytest.raises(InputError, match="row 1: high_workers must be above zero"):
        build_economy(locations.assign(high_workers=[1, 0, 1]))
    with pytest.raises(InputError, match=r"row 0000, column 0001: 0\.5 is no iceberg cost"):
        build_economy(locations, 0.5 + 0.5 * np.eye(3))
    with pytest.raises(InputError, match="two locations"):
        build_economy(locations[:1])
    assert build_economy(locations.assign(lat=[30, 30, 40], lon=-90)).notes[-1].count == 2


@pytest.mark.parametrize(
    ("shock", "message"),
    [
        ({"variable": "amenity", "percent": np.inf}, "only trade_cost can rise"),
        ({"variable": "productivity", "percent": -100}, "cannot fall to zero"),
        ({"variable": "productivity", "percent": 1, "group": "low"}, "only amenity"),
        ({"variable": "amenity", "percent": 1, "scale": "power"}, "has a `scale`"),
    ],
)
def test_incoherent_shocks_are_refused(shock, message):
    with pytest.raises(ValidationError, match=message):
        Shock(**shock)
