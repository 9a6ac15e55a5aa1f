import numpy as np
import pandas as pd
import pytest

from spatialmw.city import Parameters, Shock, Solver, build_economy, decompose, estimate_epsilon, invert, solve_changes
from spatialmw.city.model import reduced, unemployment
from spatialmw.city.model.solve import baseline_state
from spatialmw.errors import ConvergenceError, InputError, NoEquilibriumError
from tests.city.nations import make_nation
from tests.city.zones import make_zone, values

PARAMETERS = Parameters(epsilon=6, scale_elasticity=1, bite=0.3)
FIFTEEN = [Shock(variable="minimum_wage", level=15)]


def copies_of(tables, count):
    def copied(table, columns):
        return pd.concat([table.assign(**{c: table[c] + f"_{k}" for c in columns}) for k in range(count)])

    ids = {"flows": ["residence", "workplace"], "locations": ["id"], "labor": ["id"]}
    return {name: copied(table, ids[name]).reset_index(drop=True) for name, table in tables.items()}


@pytest.mark.parametrize(("scale_elasticity", "percent"), [(0, 5), (1, 40)])
def test_many_identical_unconnected_zones_give_one_zones_answer(scale_elasticity, percent):
    zone, count = make_zone(6, noise=0.3), 525
    assert 6 * count > max(reduced.MOST_DENSE, unemployment.MOST_DENSE)
    parameters = Parameters(epsilon=9, scale_elasticity=scale_elasticity)

    def solved(tables, where):
        return solve_changes(
            build_economy(**tables), parameters, [Shock(variable="minimum_wage", where=where, percent=percent)]
        )

    one = solved(zone.tables, zone.ids[:1])
    many = solved(copies_of(zone.tables, count), [f"{zone.ids[0]}_{k}" for k in range(count)])
    alone, together = one.tidy(), many.tidy()
    for variable in alone["variable"].unique():
        np.testing.assert_allclose(values(together, variable), np.tile(values(alone, variable), count), rtol=1e-8)
    pd.testing.assert_frame_equal(many.welfare(), one.welfare(), rtol=1e-8, atol=0)


@pytest.mark.parametrize("scale_elasticity", [0, 1, np.inf])
@pytest.mark.parametrize("damping", [0, 0.3])
def test_the_iterative_step_is_the_direct_one(monkeypatch, scale_elasticity, damping):
    tables = make_nation(60)
    flows = tables["flows"]
    tables["flows"] = flows[(flows["workplace"] != "c000003") & (flows["residence"] != "c000007")]
    state = baseline_state(build_economy(**tables), PARAMETERS.replace(scale_elasticity=scale_elasticity), "observed")
    rng = np.random.default_rng(0)
    errors = rng.normal(size=(3, 60)) * state.markets.open, rng.normal(size=60), rng.normal(size=3)
    direct = state.offset(*errors, damping)
    monkeypatch.setattr(reduced, "MOST_DENSE", 0)
    for ours, theirs in zip(state.offset(*errors, damping), direct, strict=True):
        np.testing.assert_allclose(ours, theirs, atol=1e-8 * np.abs(theirs).max())


def test_a_linked_economy_has_the_same_answer_either_way(monkeypatch):
    def answers():
        economy = build_economy(**make_nation(150, noise=0.5))
        return solve_changes(economy, PARAMETERS, FIFTEEN).tidy(), decompose(economy, PARAMETERS, ["c000001"])

    direct = answers()
    monkeypatch.setattr(reduced, "MOST_DENSE", 0)
    monkeypatch.setattr(unemployment, "MOST_DENSE", 0)
    for ours, theirs in zip(answers(), direct, strict=True):
        pd.testing.assert_frame_equal(ours, theirs, rtol=1e-5)


@pytest.mark.parametrize(("noise", "bounded"), [(0.002, False), (0.5, True)])
def test_sparse_unemployment_by_workplace_is_the_dense_one(monkeypatch, noise, bounded):
    observed = build_economy(**make_nation(120)).observed
    pairs, workers = observed.pairs, observed.employed[0]
    jobless = 0.08 * pairs.by_residence(observed.employed)[0] * np.exp(np.random.default_rng(1).normal(0, noise, 120))
    dense = unemployment.unemployment_on_pairs(pairs, workers, jobless)
    monkeypatch.setattr(unemployment, "MOST_DENSE", 0)
    by_active_sets = unemployment.unemployment_on_pairs(pairs, workers, jobless)
    with monkeypatch.context() as patch:
        patch.setattr(unemployment, "_by_active_sets", lambda *_: None)
        by_fallback = unemployment.unemployment_on_pairs(pairs, workers, jobless)
    for sparse in (by_active_sets, by_fallback):
        np.testing.assert_allclose(sparse.unemployed, dense.unemployed, rtol=1e-6)
        assert (sparse.at_floor, sparse.undetermined, sparse.misfit > 0) == (dense.at_floor, 0, bounded)

    monkeypatch.setattr(unemployment, "MOST_STEPS", 3)
    monkeypatch.setattr(unemployment, "EXACT_STEPS", 3)
    with pytest.raises(ConvergenceError, match="coarser locations"):
        unemployment.unemployment_on_pairs(pairs, workers, jobless)


def test_a_large_economy_says_why_it_has_no_equilibrium(monkeypatch):
    monkeypatch.setattr(reduced, "MOST_DENSE", 0)
    zone = make_zone(4)
    shock = Shock(variable="workplace_amenity", where=zone.ids[:1], percent=-90)
    with pytest.raises(NoEquilibriumError, match="hiring every job seeker"):
        solve_changes(build_economy(**zone.tables), Parameters(epsilon=9), [shock], solver=Solver(max_iterations=60))


def test_bite_by_workplace_is_a_wage_shock_of_that_size():
    zone = make_zone(3)
    economy, bite = build_economy(**zone.tables), np.array([0.0, 0.25, 1.0])
    rise = [Shock(variable="minimum_wage", percent=20)]
    wages = [
        Shock(variable="wage", group="low", where=[i], percent=20 * b) for i, b in zip(zone.ids, bite, strict=True)
    ]
    pd.testing.assert_frame_equal(
        solve_changes(economy, PARAMETERS, rise, bite=bite).tidy(), solve_changes(economy, PARAMETERS, wages).tidy()
    )
    for bad in (bite[:2], -bite, bite * np.nan):
        with pytest.raises(InputError, match="each of the 3 locations"):
            solve_changes(economy, PARAMETERS, rise, bite=bad)


def test_what_needs_every_pair_refuses_a_large_economy():
    economy = build_economy(**make_nation(3100, neighbours=10, noise=0))
    with pytest.raises(InputError, match=r"parameters.epsilon.*at most 2,500 locations"):
        estimate_epsilon(economy)
    with pytest.raises(InputError, match="at most 3,000 locations"):
        invert(economy, PARAMETERS)
    with pytest.raises(InputError, match="baseline: fitted"):
        solve_changes(economy, PARAMETERS, FIFTEEN, baseline="fitted")
