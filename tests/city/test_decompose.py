import numpy as np
import pytest

from spatialmw.city import Parameters, Shock, Solver, build_economy, decompose, elasticities_by_size, solve_changes
from spatialmw.city.steps.answer import strain_warnings
from tests.city.slow_solver import solve_slowly
from tests.city.zones import make_zone

STEP = 1e-4


@pytest.mark.parametrize(("bite", "zeta"), [(1, 0), (0.3, 2), (1, np.inf)])
@pytest.mark.parametrize("where", [["44001"], ["44003", "44005"], None])
def test_the_total_is_the_numerical_derivative(where, bite, zeta):
    economy = build_economy(**make_zone(noise=0.4).tables)
    parameters = Parameters(epsilon=9, bite=bite, scale_elasticity=zeta)
    up, down = (
        solve_changes(
            economy, parameters, [Shock(variable="minimum_wage", where=where, percent=100 * np.expm1(step))],
            solver=Solver(tolerance=1e-13),
        ).totals().query("area == 'treated' and group == 'low'").set_index("variable")["counterfactual"]
        for step in (STEP, -STEP)
    )  # fmt: skip
    totals = decompose(economy, parameters, where).set_index("outcome")["total"]
    assert len(totals) == 4
    for outcome, total in totals.items():
        assert total == pytest.approx(np.log(up[outcome] / down[outcome]) / (2 * STEP), rel=1e-4, abs=1e-6)


def test_each_effect_is_the_derivative_with_the_other_two_held_still():
    zone = make_zone(4, noise=0.4)

    def in_commuters(step, channel):
        wage = zone.wage.copy()
        wage[0, 0] *= np.exp(step)
        moved = solve_slowly(zone, wage=wage)
        pay = wage[0] if channel == "wage" else zone.wage[0]
        rho = moved["employment_probability"][0] if channel == "employment" else zone.rho[0]
        rent = moved["rent"][0] if channel == "rent" else np.ones(4)
        income = rho * pay + (1 - rho) * zone.benefit[0][:, None]
        gain = income / zone.income[0] * (1 + zone.rho[0] * zone.kappa) / (1 + rho * zone.kappa)
        psi = zone.seekers[0] * (gain / rent[:, None] ** 0.4) ** 9
        return np.log(rho[0] * psi[1:, 0].sum() / psi.sum())

    table = decompose(build_economy(**zone.tables), Parameters(epsilon=9), ["44001"]).set_index("outcome")
    for channel in ("wage", "employment", "rent"):
        derivative = (in_commuters(STEP, channel) - in_commuters(-STEP, channel)) / (2 * STEP)
        assert table.loc["in_commuters", channel] == pytest.approx(derivative, rel=1e-5)


def test_elasticities_by_size_start_at_the_marginal_one_and_name_what_has_no_equilibrium():
    economy, parameters = build_economy(**make_zone().tables), Parameters(epsilon=9, scale_elasticity=np.inf)
    table = elasticities_by_size(economy, parameters, None, [0.001, 100])
    marginal = decompose(economy, parameters).set_index("outcome")["total"]
    assert table.loc[0, "employment"] == pytest.approx(marginal["employment"], rel=1e-3)
    assert list(table["status"]) == ["solved", "no equilibrium"]
    assert np.isnan(table.loc[1, "employment"])


def test_an_equilibrium_in_which_seekers_hope_not_to_be_hired_is_flagged():
    zone = make_zone(8, epsilon=3, spread=2.0)
    zone.tables["labor"]["benefit"] = 0.85 * zone.tables["labor"]["wage"]
    economy, parameters = build_economy(**zone.tables), Parameters(epsilon=3, scale_elasticity=1)
    result = solve_changes(economy, parameters, [Shock(variable="minimum_wage", percent=1)])
    assert "Do not rely on this result" in strain_warnings(economy, result)[0].text
    assert elasticities_by_size(economy, parameters, None, [1])["status"].tolist() == ["degenerate"]
