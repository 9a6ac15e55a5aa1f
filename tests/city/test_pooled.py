import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spatialmw
from spatialmw import InputError, city
from spatialmw.city.model.pooled import pool_flows
from tests.city.utah import read_utah, totals_of
from tests.city.zones import kappa, make_zone

NINE, RISE = city.Parameters(epsilon=9), [city.Shock(variable="minimum_wage", where=["44001"], percent=5)]


@pytest.fixture(scope="module")
def tables():
    """Four thin samples of one zone."""
    tables, rng = make_zone(6, noise=0.5, spread=0.7).tables, np.random.default_rng(0)
    flows = tables["flows"]
    years = [flows.assign(year=year, workers=rng.poisson(flows["workers"] / 100)) for year in range(2016, 2020)]
    labor = tables["labor"].eval("unemployed = unemployed / 100")
    return tables | {"flows": pd.concat(years, ignore_index=True), "labor": labor}


def economy_of(tables, years=3):
    last, earlier = city.split_years(tables["flows"], years)
    return city.build_economy(last, tables["locations"], tables["labor"], earlier)


def cube(flows, column="workers"):
    return flows[column].to_numpy(float).reshape(-1, 3, 6, 6).sum(axis=0)


def raked(cells, target):
    for _ in range(3000):
        for axis in (1, 2):
            cells = cells * target.sum(axis=axis, keepdims=True) / cells.sum(axis=axis, keepdims=True)
    return cells


def test_pooled_flows_are_the_years_sum_raked_to_the_last(tables):
    economy = economy_of(tables)
    observed, pooled = (state.pairs.matrix(state.seekers) for state in (economy.observed, pool_flows(economy)))
    assert_allclose(pooled, raked(cube(tables["flows"].query("year > 2016")), observed), rtol=1e-8)
    assert (pooled == 0).sum() < (observed == 0).sum()


def test_pooling_years_that_differ_only_in_size_changes_nothing(tables):
    last = tables["flows"].query("year == 2019")
    economy = economy_of(tables | {"flows": pd.concat([last, last.assign(year=2018).eval("workers = 3 * workers")])})
    pooled, observed = (city.solve_changes(economy, NINE, RISE, baseline=b).tidy() for b in ("pooled", "observed"))
    pd.testing.assert_frame_equal(pooled, observed, rtol=1e-8)
    found = city.intervals(economy, NINE, RISE, city.Uncertainty(draws=40), baseline="pooled").tidy()
    jobs = found.query("area == 'treated' and variable == 'employment'")
    assert ((jobs["lower"] < jobs["estimate"]) & (jobs["estimate"] < jobs["upper"])).all()


def test_solve_takes_a_table_by_year(tables, tmp_path):
    def solve(**settings):
        data = {name: str(tmp_path / f"{name}.csv") for name in tables}
        shocks = [RISE[0].model_dump(exclude_none=True)]
        parameters = {"epsilon": 9, "scale_elasticity": 1}
        return spatialmw.solve({"model": "city", "data": data, "parameters": parameters, "shocks": shocks, **settings})

    for name, table in tables.items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    for settings, years in (({}, 1), ({"baseline": "pooled", "pooled_years": 2}, 2)):
        solution, parameters = solve(**settings), NINE.replace(scale_elasticity=1)
        direct = city.solve_changes(economy_of(tables, years), parameters, RISE, baseline=solution.summary["baseline"])
        assert_allclose(solution.changes["counterfactual"], direct.tidy()["counterfactual"], rtol=1e-8)
        assert [note["count"] for note in solution.summary["notes"] if note["kind"] == "dropped"] == [108 * (4 - years)]
    tables["flows"].query("year == 2019").assign(year="2015-19").to_csv(tmp_path / "flows.csv", index=False)
    with pytest.raises(InputError, match="two years or more"):
        solve(baseline="pooled")


@pytest.mark.parametrize(("baseline", "years"), [("observed", [2018]), ("pooled", [2016, 2017, 2018])])
def test_a_forecast_is_the_base_raked_to_the_later_totals(tables, baseline, years):
    flows = tables["flows"].eval("workers = workers + 1")
    later = flows.query("year == 2019")
    found = city.forecast_flows(flows.query("year < 2019"), tables["locations"], totals_of(later), baseline)
    base = cube(flows[flows["year"].isin(years)])
    assert_allclose(cube(found, "forecast"), raked(base, cube(later)), rtol=1e-5)
    assert_allclose(cube(found, "baseline"), raked(base, cube(flows.query("year == 2018"))), rtol=1e-5)


def test_fitted_flows_foretell_a_gravity_world_with_a_new_town(tables):
    locations, frame = tables["locations"], tables["flows"].query("year == 2019")
    home, work = np.random.default_rng(1).lognormal(3, 1, (2, 2, 3, 6))
    work[0, :, 5] = 0
    before, after = home[..., None] * work[:, :, None] * (1 + kappa(locations["lat"], locations["lon"])) ** -7
    base, later = frame.assign(workers=before.ravel()), totals_of(frame.assign(workers=after.ravel()))
    assert_allclose(cube(city.forecast_flows(base, locations, later, "fitted"), "forecast"), after, rtol=1e-7)
    assert_allclose(cube(city.forecast_flows(base, locations, later), "forecast").sum(axis=1), after.sum(axis=1))
    with pytest.raises(InputError, match="one total"):
        city.forecast_flows(base, locations, later.eval("jobs = jobs + 1"))


def test_in_utah_pooled_flows_foretell_best_and_fitted_ones_worst(real_data):
    flows, locations = read_utah(real_data / "utah")
    later, errors = flows.query("year == 2019 and group == 'low'"), []
    for baseline in ("pooled", "observed", "fitted"):
        found = city.forecast_flows(flows.query("year <= 2012"), locations, totals_of(later), baseline)
        found = found.merge(later, how="left").fillna({"workers": 0})
        errors.append(found.eval("(workers - observed - forecast + baseline) ** 2").mean() ** 0.5)
    assert errors == pytest.approx([3.87, 4.00, 4.42], abs=0.01)
    assert found.eval("(workers - observed) ** 2").mean() ** 0.5 == pytest.approx(7.91, abs=0.01)
