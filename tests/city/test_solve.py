import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from spatialmw import ConvergenceError, InputError, NoEquilibriumError
from spatialmw.city import Parameters, Shock, Solver, build_economy, invert, solve_changes, solve_levels
from spatialmw.city.model.solve import baseline_state
from tests.city.slow_solver import solve_slowly
from tests.city.zones import make_zone, values

TIGHT = Solver(tolerance=1e-12)
EVERY_SHOCK = [
    Shock(variable="minimum_wage", where=["44001"], percent=8),
    Shock(variable="wage", where=["44003"], group="mid", level=19),
    Shock(variable="benefit", percent=10),
    Shock(variable="commuting_cost", where=["44005"], percent=10),
    Shock(variable="residential_amenity", where=["44007"], percent=20),
    Shock(variable="workplace_amenity", where=["44001"], group="high", percent=-15),
    Shock(variable="productivity", where=["44003"], percent=3),
]


def rise(percent, where=("44001",)):
    return [Shock(variable="minimum_wage", where=where, percent=percent)]


def solve(zone, shocks, baseline="observed", solver=TIGHT, **parameters):
    parameters = Parameters(epsilon=zone.epsilon, **parameters)
    return solve_changes(build_economy(**zone.tables), parameters, shocks, baseline=baseline, solver=solver)


def assert_matches(result, expected):
    changes = result.tidy()
    assert_allclose(result.welfare().iloc[:3, 1:].to_numpy(float), expected.pop("welfare"), rtol=1e-8)
    assert set(changes["variable"]) == set(expected)
    for variable, array in expected.items():
        assert_allclose(values(changes, variable), array, rtol=1e-8, err_msg=variable)


@pytest.mark.parametrize(
    ("percent", "sigma", "zeta", "eta"), [(5, 2, 0, 0.5), (40, 2, 0, 0.5), (15, 0.6, 1.5, 0.7), (2, 3, np.inf, 0.4)]
)
def test_a_minimum_wage_agrees_with_the_slow_solver(percent, sigma, zeta, eta):
    zone = make_zone(5, noise=0.4)
    wage = zone.wage.copy()
    wage[0, 0] *= 1 + percent / 100
    result = solve(zone, rise(percent), substitution=sigma, scale_elasticity=zeta, matching_elasticity=eta)
    assert_matches(result, solve_slowly(zone, sigma, zeta, eta=eta, wage=wage))


@pytest.mark.parametrize("zeta", [0, 2])
def test_every_shock_agrees_with_the_slow_solver(zeta):
    zone = make_zone(5, seed=3, noise=0.4)
    wage, kappa = zone.wage.copy(), zone.kappa.copy()
    home, work, productivity = np.ones((3, 3, 5))
    wage[0, 0] *= 1.04  # half of 8%
    wage[1, 1] = 19
    kappa[2, :] *= 1.1
    kappa[:, 2] *= 1.1
    home[:, 3], work[2, 0], productivity[:, 1] = 1.2, 0.85, 1.03
    expected = solve_slowly(
        zone, zeta=zeta, wage=wage, benefit=1.1 * zone.benefit, kappa=kappa, home=home, work=work,
        productivity=productivity,
    )  # fmt: skip
    assert_matches(solve(zone, EVERY_SHOCK, bite=0.5, scale_elasticity=zeta), expected)


@pytest.mark.parametrize(("sigma", "zeta"), [(2, 0), (1, 1), (0.5, 3)])
@pytest.mark.parametrize("seed", range(3))
def test_levels_and_changes_agree(seed, sigma, zeta):
    zone = make_zone(7, seed, noise=0.5, sample=True)
    economy = build_economy(**zone.tables)
    parameters = Parameters(epsilon=12, substitution=sigma, scale_elasticity=zeta)
    changes = solve_changes(economy, parameters, EVERY_SHOCK, baseline="fitted")
    levels = solve_levels(invert(economy, parameters), EVERY_SHOCK)
    pd.testing.assert_frame_equal(levels.tidy(), changes.tidy(), rtol=1e-8, atol=0)
    pd.testing.assert_frame_equal(levels.welfare(), changes.welfare(), rtol=1e-8, atol=0)


def test_the_separation_rate_drops_out():
    economy = build_economy(**make_zone().tables)
    slow, fast = (invert(economy, Parameters(epsilon=9, separation_rate=rate)) for rate in (0.02, 0.4))
    assert not np.allclose(slow.matching_efficiency, fast.matching_efficiency)
    pd.testing.assert_frame_equal(solve_levels(slow, rise(20)).tidy(), solve_levels(fast, rise(20)).tidy(), rtol=1e-8)


def test_cobb_douglas_is_the_limit_of_ces():
    zone = make_zone()
    at, near = (solve(zone, rise(20), substitution=sigma).tidy() for sigma in (1, 1 + 1e-9))
    pd.testing.assert_frame_equal(at, near, rtol=1e-8)


def test_one_location_without_recruiting_costs_has_a_closed_form():
    zone = make_zone(1)
    bill = zone.wage[:, 0] * zone.seekers[:, 0, 0] * zone.rho[:, 0]
    cost = np.array([1.02, 1, 1])
    index = 1 / (bill / cost).sum() * bill.sum()
    changes = solve(zone, rise(2), recruiting_cost=0, scale_elasticity=0.5).tidy()
    ratio = values(changes, "employment") / values(changes, "employment", "baseline")
    assert_allclose(ratio[:, 0], (cost / index) ** -2 * index**-0.5, rtol=1e-10)


def test_an_amenity_rise_everywhere_moves_nobody():
    result = solve(make_zone(noise=0.3), [Shock(variable="residential_amenity", percent=10)])
    assert_allclose(result.tidy()["counterfactual"], result.tidy()["baseline"], rtol=1e-10)
    assert_allclose(result.welfare().iloc[:, 1:].to_numpy(float), 1.1 ** (1 / 9))


@pytest.mark.parametrize("shocks", [[], rise(0), [Shock(variable="minimum_wage", level=5)]])
@pytest.mark.parametrize("baseline", ["observed", "fitted"])
def test_no_shock_changes_nothing(shocks, baseline):
    result = solve(make_zone(noise=0.3), shocks, baseline)
    assert_allclose(result.tidy()["counterfactual"], result.tidy()["baseline"], rtol=1e-12)
    assert_allclose(result.welfare().iloc[:, 1:].to_numpy(float), 1)
    assert not result.policy.treated.any()


def test_bite_scales_the_rise_and_a_level_equals_its_percent():
    zone = make_zone()
    level = [Shock(variable="minimum_wage", where=["44001"], level=1.4 * zone.wage[0, 0])]
    pd.testing.assert_frame_equal(solve(zone, level, bite=0.25).tidy(), solve(zone, rise(10)).tidy(), rtol=1e-9)


def test_overlapping_minimums_take_the_higher():
    shocks = [Shock(variable="minimum_wage", where=["44001"], level=15), Shock(variable="minimum_wage", level=13)]
    assert_allclose(values(solve(make_zone(3), shocks).tidy(), "wage")[0], [15, 13, 13])


@given(
    seed=st.integers(0, 10_000),
    size=st.integers(1, 25),
    percent=st.sampled_from([1, 5, 20, 50, 100]),
    epsilon=st.floats(2, 25),
    zeta=st.sampled_from([0, 1, 5]),
    everywhere=st.booleans(),
)
def test_it_converges_untuned_and_conserves_workers(seed, size, percent, epsilon, zeta, everywhere):
    zone = make_zone(size, seed, epsilon, noise=0.5, sample=True, spread=0.6)
    result = solve(zone, rise(percent, None if everywhere else ["44001"]), solver=Solver(), scale_elasticity=zeta)
    changes = result.tidy()
    assert result.convergence.residual <= 1e-10
    total = zone.seekers.sum(axis=(1, 2))
    assert_allclose(values(changes, "residents").sum(axis=1), total)
    assert_allclose((values(changes, "employment") + values(changes, "unemployed")).sum(axis=1), total)


@given(seed=st.integers(0, 1000))
def test_row_order_does_not_matter(seed):
    zone = make_zone(noise=0.3)
    expected = solve(zone, rise(10)).tidy()
    zone.tables = {name: table.sample(frac=1, random_state=seed) for name, table in zone.tables.items()}
    keys = ["variable", "group", "id"]
    shuffled = solve(zone, rise(10)).tidy()
    pd.testing.assert_frame_equal(shuffled.set_index(keys).sort_index(), expected.set_index(keys).sort_index())


@pytest.mark.parametrize("zeta", [0, 2, np.inf])
def test_the_newton_step_matches_a_numerical_jacobian(zeta):
    economy = build_economy(**make_zone(4, noise=0.3).tables)
    start = baseline_state(economy, Parameters(epsilon=9, scale_elasticity=zeta), "observed")
    at = start.unknowns + np.random.default_rng(0).normal(0, 0.1, 16)
    evaluate = start.markets.evaluate
    jacobian = np.array([evaluate(at + h).residual - evaluate(at - h).residual for h in 1e-6 * np.eye(16)]).T / 2e-6
    assert_allclose(jacobian @ evaluate(at).newton_step(), -evaluate(at).residual, atol=1e-7)


def test_prohibitive_commuting_is_the_limit_of_costly_commuting():
    zone = make_zone(4)
    shut, costly = (
        solve(zone, [Shock(variable="commuting_cost", percent=percent)], scale_elasticity=1)
        for percent in (np.inf, 1e6)
    )
    assert values(shut.tidy(), "in_commuters").max() == 0
    assert_allclose(shut.tidy()["counterfactual"], costly.tidy()["counterfactual"], rtol=1e-8, atol=1e-8)
    assert_allclose(shut.welfare()["search"], costly.welfare()["search"], rtol=1e-8)


def test_prohibitive_commuting_into_a_place_without_residents():
    zone = make_zone(4)
    flows, labor = zone.tables["flows"], zone.tables["labor"]
    flows.loc[flows["residence"] == "44001", "workers"] = 0
    labor.loc[labor["id"] == "44001", "unemployed"] = 0
    shut = [Shock(variable="commuting_cost", percent=np.inf)]
    with pytest.raises(NoEquilibriumError, match="nobody can fill the jobs in Place 0"):
        solve(zone, shut)
    assert values(solve(zone, shut, scale_elasticity=1).tidy(), "employment")[:, 0].max() == 0


def test_constant_returns_leave_no_equilibrium_after_a_large_rise():
    with pytest.raises(NoEquilibriumError, match=r"No equilibrium exists: in Place .*finite scale_elasticity"):
        solve(make_zone(), rise(100, None), scale_elasticity=np.inf)


def test_given_output_can_need_more_workers_than_exist():
    with pytest.raises(NoEquilibriumError, match="short of it even by hiring every job seeker"):
        solve(make_zone(), [Shock(variable="productivity", percent=-20)])


def test_the_edge_of_existence_is_where_everyone_is_hired():
    zone = make_zone(1)
    jobs, seekers = zone.seekers[:, 0, 0] * zone.rho[:, 0], zone.seekers[:, 0, 0]
    share = zone.wage[:, 0] * jobs / (zone.wage[:, 0] @ jobs)
    most_output = (share @ np.sqrt(seekers / jobs)) ** 2

    def productivity(margin):
        return [Shock(variable="productivity", percent=100 * (margin / most_output - 1))]

    assert values(solve(zone, productivity(1.0001)).tidy(), "employment_probability").min() > 0.999
    with pytest.raises(NoEquilibriumError, match="Place 0 would fall 1% short"):
        solve(zone, productivity(0.99))


def test_running_out_of_iterations_gives_no_result():
    with pytest.raises(ConvergenceError, match=r"Raise solver\.max_iterations"):
        solve(make_zone(), rise(30), solver=Solver(max_iterations=1))


def test_an_unknown_place_is_refused_with_a_suggestion():
    with pytest.raises(InputError, match=r"shocks\[0\].where: no location has the id 'lace 2'.*44005"):
        solve(make_zone(), rise(5, ["lace 2"]))


def test_area_totals_count_only_commutes_across_the_edge():
    result = solve(make_zone(), rise(10, ["44001", "44003"]))
    flows, totals = result.flows(), result.totals().set_index(["area", "group", "variable"])
    inside = flows[["residence", "workplace"]].isin(["44001", "44003"])
    entering = flows[inside["workplace"] & ~inside["residence"]]
    assert totals.loc[("treated", "all", "in_commuters"), "counterfactual"] == pytest.approx(
        entering["counterfactual"].sum()
    )
    assert totals.loc[("zone", "all", "employment"), "counterfactual"] == pytest.approx(flows["counterfactual"].sum())
