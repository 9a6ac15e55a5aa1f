from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from spatialmw.errors import InputError
from spatialmw.skills import Shock, build_economy, decompose, fit_regional_shock, invert, solve_changes, trade_cost_path
from spatialmw.skills.model.decompose import geography_by_cost, shapley
from spatialmw.skills.settings import Region
from spatialmw.skills.steps.experiments import region_members
from tests.skills.economies import random_economy, random_locations


@pytest.mark.parametrize(("points", "scale"), [(500, "margin"), (300, "factor"), (7, "power"), (1, "margin")])
def test_the_path_matches_solving_each_point(points, scale):
    inversion = invert(random_economy(40, asymmetric=True))
    path = trade_cost_path(inversion, np.linspace(5, 1, points), scale)
    assert (path.solves < points) == (points > 100)
    for number in range(0, points, max(points // 13, 1)):
        shock = Shock(variable="trade_cost", percent=100 * (path.times[number] - 1), scale=scale)
        alone = solve_changes(inversion, [shock]).after
        np.testing.assert_allclose(path.workers[number], alone.workers, rtol=2e-9)
        np.testing.assert_allclose(path.wages[number], alone.wages, rtol=2e-9)
        np.testing.assert_allclose(path.tidy().iloc[number, 1:], [*alone.welfare, alone.herfindahl], rtol=2e-9)


def test_a_region_s_states_may_be_named():
    locations = pd.DataFrame({"id": ["a", "b", "c"], "state": ["06", "36", "6"]})
    for state in ("06", "CA", "california"):
        region = Region(name="West", states=state, population_growth=1, skill_ratio_growth=1)
        assert region_members(region, locations) == ["a", "c"]


def test_a_planted_regional_shock_is_recovered_from_the_growth_that_it_caused():
    locations, where = random_locations(30), ["0002", "0007", "0011"]
    shocks = [
        Shock(variable=name, where=where, percent=size) for name, size in (("productivity", 9), ("skill_bias", 6))
    ]
    planted = solve_changes(invert(build_economy(locations)), shocks)
    old, new = (state.workers[:, planted.treated].sum(axis=1) for state in (planted.before, planted.after))
    locations[["high_workers", "low_workers", "high_wage", "low_wage"]] = np.vstack(
        [planted.after.workers, planted.after.wages]
    ).T
    growth = 100 * (new.sum() / old.sum() - 1), 100 * (new[0] / new[1] / (old[0] / old[1]) - 1)
    fitted = fit_regional_shock(invert(build_economy(locations)), where, *growth)
    assert (fitted.productivity, fitted.skill_bias) == pytest.approx((9, 6), abs=1e-6)
    assert fitted.effects.welfare == pytest.approx(planted.welfare, rel=1e-8)
    pd.testing.assert_frame_equal(fitted.tidy(), planted.averages(), atol=1e-5)


def test_growth_that_no_past_could_give_is_refused():
    with pytest.raises(InputError, match="all of a group's workers"):
        fit_regional_shock(invert(random_economy(3)), ["0000", "0001"], -90, 0)


def test_shapley_values_are_the_mean_gain_over_every_order():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.normal(size=(80, 4)) @ random.normal(size=(4, 4)), columns=list("yabc"))
    frame["w"] = random.uniform(1, 5, 80)

    def unexplained(terms):
        root = np.sqrt(frame[["w"]].to_numpy())
        return np.linalg.lstsq(frame[list(terms)].assign(one=1).to_numpy() * root, frame["y"] * root[:, 0])[1][0]

    gains = dict.fromkeys("abc", 0.0)
    for order in permutations("abc"):
        for place, term in enumerate(order):
            gains[term] += (unexplained(order[:place]) - unexplained(order[: place + 1])) / unexplained("") / 6
    assert shapley(frame, "y", list("abc"), "w") == pytest.approx(gains)


def test_shapley_shares_sum_to_r_squared():
    table = decompose(invert(random_economy(80))).tidy().groupby("geography")
    np.testing.assert_allclose(table["share"].sum(), table["r_squared"].first(), atol=1e-12)
    assert table["r_squared"].first().min() > 0.99


def test_geographys_share_under_other_costs_is_that_of_an_economy_built_with_them():
    locations = random_locations(40)
    economy = build_economy(locations)
    shares = geography_by_cost(invert(economy)).set_index(["scale", "times"])["share"]
    given = economy.trade_costs
    others = {("margin", 1): given, ("margin", 3): 3 * given - 2, ("factor", 2): 2 * given - np.eye(40)}
    for key, costs in others.items():
        table = decompose(invert(build_economy(locations, costs))).tidy().set_index("term")
        assert shares[key] == pytest.approx(table.loc["goods_price", "share"], abs=1e-9)
    assert abs(shares["factor", 2] - shares["factor", 1]) > 1e-3
