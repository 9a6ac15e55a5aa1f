import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from spatialmw.commuting import Parameters, build_economy, invert, sweep
from spatialmw.commuting.demo.nation import COMMUTING_DECAY, simulate_nation
from spatialmw.commuting.model.estimate import commuting_pairs, estimate_epsilon, estimate_first_stage, estimate_gravity
from spatialmw.commuting.model.explain import LINKS, control_groups, difference_in_differences
from spatialmw.commuting.model.linkages import partial_elasticities, standard_controls
from spatialmw.commuting.model.shipments import area_pairs, deficits
from spatialmw.commuting.model.trade import distances
from spatialmw.commuting.model.trips import clean_flows

PAPER = Parameters()
FLOWS, LOCATIONS = simulate_nation(8, 2, PAPER)
ECONOMY = build_economy(FLOWS, LOCATIONS)
KM, IDS = distances(ECONOMY.places), LOCATIONS["id"].to_numpy()


def test_planted_gravity_and_epsilon_are_recovered():
    economy = build_economy(*simulate_nation(25, 0, PAPER))
    slope = estimate_gravity(commuting_pairs(economy)).fit.coefficient("log_km")
    assert slope == pytest.approx(-COMMUTING_DECAY, abs=0.04)
    for imposed in (slope, None):
        fit = estimate_epsilon(economy, invert(economy, PAPER).productivity, imposed)
        assert fit.coefficient("log_wage") == pytest.approx(3.3, abs=0.08)


def test_least_squares_and_the_first_stage_are_slopes_within_residences():
    productivity, pairs = invert(ECONOMY, PAPER).productivity, commuting_pairs(ECONOMY).query("km > 0")
    logs = np.log(pd.DataFrame({"wage": ECONOMY.wage, "productivity": productivity})).loc[pairs["destination"]]
    logs = logs.set_axis(pairs.index).assign(flow=np.log(pairs["flow"] * pairs["km"] ** 4))
    within = logs - logs.groupby(pairs["origin"]).transform("mean")
    slope = np.polyfit(within["wage"], within["flow"], 1)[0]
    assert estimate_epsilon(ECONOMY, None, -4).coefficient("log_wage") == pytest.approx(slope)
    stage = estimate_first_stage(ECONOMY, productivity)
    assert stage.within_r_squared == pytest.approx(within["wage"].corr(within["productivity"]) ** 2)


def test_business_trips_that_follow_eq_105_are_removed_exactly():
    km = np.where(KM > 0, KM, 1)
    business = np.outer(ECONOMY.residents, ECONOMY.jobs) * km**-0.5 / 1e7
    commutes = np.where(KM > 0, business * (KM <= 120) * (4e5 * km**-2.5 - 1), 30_000)
    total = commutes + business * (KM > 0)
    journeys = pd.DataFrame({"residence": IDS.repeat(64), "workplace": np.tile(IDS, 64), "workers": total.ravel()})
    expected = commutes * (total.sum(axis=1) / commutes.sum(axis=1))[:, None]
    expected *= ECONOMY.jobs / expected.sum(axis=0)
    cleaned = clean_flows(journeys, LOCATIONS.assign(jobs=ECONOMY.jobs))
    assert_allclose(build_economy(cleaned.flows, LOCATIONS).flows.toarray(), expected, rtol=1e-8)
    assert cleaned.notes[0].count == round((total - commutes).sum())


def test_partial_elasticities_solve_one_county_with_the_rest_fixed():
    n, flows, sales = 20, ECONOMY.flows.toarray(), ECONOMY.trade * ECONOMY.income[:, None]
    own = np.arange(64) == n

    def labour(wage):
        chosen = flows * np.where(own, wage**3.3, 1)
        residents = np.where(own, chosen[n].sum() / chosen.sum() * flows.sum(), ECONOMY.residents)
        return residents @ (chosen[:, n] / chosen.sum(axis=1)) / ECONOMY.jobs[n], residents / ECONOMY.residents

    def excess(wage):
        jobs, residents = labour(wage)
        bought = sales * np.where(own, jobs * (wage / 1.000001) ** -3, 1)
        return (residents * ECONOMY.income) @ (bought[:, n] / bought.sum(axis=1)) / ECONOMY.wage_bill[n] - wage * jobs

    wage = brentq(excess, 0.99, 1.01, xtol=1e-15)
    found = partial_elasticities(ECONOMY, PAPER).loc[n, ["partial_wage", "partial_employment", "partial_residents"]]
    assert_allclose(found, np.log([wage, labour(wage)[0], labour(wage)[1][n]]) / 1e-6, rtol=1e-4)


def test_sums_give_the_stacked_difference_in_differences():
    swept = sweep(ECONOMY, PAPER)
    counties = LOCATIONS[["id"]].join(partial_elasticities(ECONOMY, PAPER)).join(standard_controls(ECONOMY, 120))
    found = difference_in_differences(swept, counties, KM, 120, seed=0).query("covariates == 'model'")
    x, effects = np.column_stack([np.ones(64), counties[list(LINKS)]]), swept.employment / np.log(1.05)
    for name, chosen in control_groups(KM, 120, seed=0):
        assert not chosen.diagonal().any()
        shock, county = np.nonzero(chosen | np.eye(64, dtype=bool))
        design = np.hstack([x[county], x[county] * (shock == county)[:, None]])
        estimate = x @ np.linalg.lstsq(design, effects[shock, county])[0][4:]
        assert_allclose(found.loc[found["controls"] == name, "deviation"], estimate - effects.diagonal(), atol=1e-8)


def test_the_models_own_shipments_give_back_its_shares_and_deficits():
    state = LOCATIONS["id"].str[:2]
    inside = pd.get_dummies(state, dtype=float)
    sales = inside.T @ (ECONOMY.trade * ECONOMY.income[:, None]) @ inside
    shipments = sales.rename_axis(index="destination", columns="origin").stack().reset_index(name="value")
    pairs = area_pairs(ECONOMY, state, shipments)
    assert_allclose(pairs["model"], pairs["share"])
    owed = inside.T @ deficits(ECONOMY, state, shipments.assign(value=7 * shipments["value"]))
    assert_allclose(owed, inside.T @ (ECONOMY.income - ECONOMY.wage_bill), rtol=1e-8)
