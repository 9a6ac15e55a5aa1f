import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from spatialmw import InputError
from spatialmw.city import Parameters, Shock, build_economy, invert, solve_changes, solve_levels
from spatialmw.city.model.pairs import commuting_cost
from spatialmw.city.model.unemployment import FLOOR, unemployment_by_workplace
from tests.city.zones import make_zone, values

RISE = [Shock(variable="minimum_wage", where=["44001"], percent=10)]
PARAMETERS = Parameters(epsilon=9)


def test_commuting_costs():
    # 20 km takes 3.865 × 20^0.606 = 23.75 minutes each way.
    assert_allclose(commuting_cost(np.array([0, 20.0, 1000])), [0, 8 / (8 - 47.5 / 60) - 1, np.inf], rtol=1e-3)


def test_planted_employment_probabilities_are_recovered():
    zone = make_zone(12, noise=0.5)
    economy = build_economy(**zone.tables)
    assert_allclose(economy.observed.probability, zone.rho, rtol=1e-10)
    assert economy.notes == ()


def test_noisy_unemployment_is_fitted_above_a_floor_and_keeps_its_total():
    from scipy.optimize import minimize

    zone = make_zone(12, spread=0.1)
    flows = zone.seekers[0] * zone.rho[0]
    noisy = 0.1 * flows.sum(axis=1) * np.exp(np.random.default_rng(1).normal(0, 0.3, 12))
    homes, floor = flows / flows.sum(axis=0), FLOOR * noisy.sum() * flows.sum(axis=0) / flows.sum()
    assert np.linalg.solve(homes, noisy).min() < 0
    solved = unemployment_by_workplace(flows, noisy)
    assert solved.unemployed.sum() == pytest.approx(noisy.sum())
    assert (solved.unemployed >= floor * (1 - 1e-12)).all()
    assert solved.at_floor > 0
    assert solved.misfit == pytest.approx(np.abs(homes @ solved.unemployed - noisy).sum() / 2 / noisy.sum())

    unit = noisy.mean()
    other = minimize(
        lambda u: ((homes @ u - noisy / unit) ** 2).sum(), floor / unit / FLOOR, method="SLSQP", tol=1e-14,
        bounds=[(low, None) for low in floor / unit], constraints={"type": "eq", "fun": lambda u: u.sum() - 12},
    )  # fmt: skip
    assert ((homes @ solved.unemployed - noisy) ** 2).sum() / unit**2 == pytest.approx(other.fun, rel=1e-6)


@pytest.mark.parametrize("baseline", ["observed", "fitted"])
@pytest.mark.parametrize("side", ["workplace", "residence"])
def test_a_location_with_no_jobs_or_no_residents_is_the_limit_of_one_with_few(side, baseline):
    results = []
    for scale in (0, 1e-9):
        zone = make_zone(5, noise=0.3)
        seekers = zone.seekers.copy()
        seekers[(slice(None), 4) if side == "residence" else (..., 4)] *= scale
        zone.tables["flows"]["workers"] = 0.9 * seekers.ravel()
        zone.tables["labor"]["unemployed"] = 0.1 * seekers.sum(axis=2).ravel()
        economy = build_economy(**zone.tables)
        changes = solve_changes(economy, PARAMETERS, RISE, baseline=baseline).tidy()
        assert np.isfinite(changes[["baseline", "counterfactual"]]).all(axis=None)
        results.append(changes[changes["id"] != "44009"].reset_index(drop=True))
    pd.testing.assert_frame_equal(*results, rtol=1e-5)


def test_a_location_nobody_uses_needs_no_labor_row_and_is_noted():
    zone = make_zone(4)
    locations = zone.tables["locations"]
    locations.loc[4] = ["44999", "Island", 41.2, -71.6, 5.0]
    economy = build_economy(**zone.tables)
    assert "No low-wage jobs in Island" in economy.notes[0].text
    changes = solve_levels(invert(economy, PARAMETERS), RISE).tidy()
    expected = solve_changes(build_economy(**make_zone(4).tables), PARAMETERS, RISE).tidy()
    assert changes.loc[changes["id"] == "44999", "counterfactual"].max() == 0
    pd.testing.assert_frame_equal(changes[changes["id"] != "44999"].reset_index(drop=True), expected, rtol=1e-8)


def test_pairs_too_far_apart_are_dropped_and_counted():
    zone = make_zone(4)
    zone.tables["locations"].loc[3, "lat"] = 25.0
    flows = zone.tables["flows"]
    far = flows.loc[(flows["residence"] == "44007") != (flows["workplace"] == "44007"), "workers"].sum()
    economy = build_economy(**zone.tables)
    assert (economy.notes[0].kind, economy.notes[0].count) == ("dropped", pytest.approx(far))
    jobs = values(solve_changes(economy, PARAMETERS, RISE, baseline="fitted").tidy(), "employment", "baseline")
    assert jobs.sum() == pytest.approx(flows["workers"].sum() - far)


def test_a_group_without_jobs_is_left_out():
    zone = make_zone(3)
    zone.tables["flows"] = zone.tables["flows"].query("group != 'mid'")
    result = solve_changes(build_economy(**zone.tables), PARAMETERS, RISE)
    assert list(result.welfare()["group"]) == ["low", "high", "all"]


@pytest.mark.parametrize(
    ("table", "column", "value", "message"),
    [
        ("flows", "workers", -3, "flows, row 1: workers is -3"),
        ("flows", "workplace", "44999", "flows, row 1: workplace '44999' is not in the locations table"),
        ("flows", "workplace", "44001", "row 1: 44001 to 44001, group low, appears twice"),
        ("flows", "group", "lo", "row 1: group 'lo' is unknown"),
        ("locations", "id", "44001", "locations, row 1: id 44001 appears twice"),
        ("locations", "lat", 141.0, "is no point"),
        ("labor", "wage", np.nan, "labor, row 1: wage is missing"),
        ("labor", "benefit", 350.0, "Give it per hour"),
        ("labor", "unemployed", -1, "unemployed is missing or negative"),
    ],
)
def test_bad_rows_are_named(table, column, value, message):
    tables = make_zone(3).tables
    tables[table].loc[1, column] = value
    with pytest.raises(InputError, match=message):
        build_economy(**tables)


def test_a_missing_labor_row_and_full_employment_are_refused():
    tables = make_zone(3).tables
    with pytest.raises(InputError, match="no row for id 44003, group low"):
        build_economy(**tables | {"labor": tables["labor"].drop(1)})
    with pytest.raises(InputError, match="nobody in the low group is unemployed"):
        build_economy(**tables | {"labor": tables["labor"].assign(unemployed=0)})
