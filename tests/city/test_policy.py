import sys

import numpy as np
import pytest

from spatialmw import InputError
from spatialmw.city import (
    Parameters,
    Shock,
    Solver,
    Uncertainty,
    build_economy,
    calibrate_bite,
    intervals,
    policy_curve,
    solve_changes,
)
from spatialmw.city.model.pairs import commuting_cost
from spatialmw.city.model.sensitivity import rerun, sensitivity
from tests.city.coverage import RISE, coverage
from tests.city.slow_solver import solve_slowly
from tests.city.zones import make_zone

NINE = Parameters(epsilon=9)
JOBS = ("treated", "low", "employment", "percent")


@pytest.fixture(scope="module")
def zone():
    return make_zone(4)


@pytest.fixture(scope="module")
def economy(zone):
    return build_economy(**zone.tables)


def slowly_with(zone, low_wage, **settings):
    return solve_slowly(zone, wage=np.vstack([low_wage, zone.wage[1:]]), **settings)


def ends(found, key=JOBS):
    return np.array([found.lower, found.upper])[:, found.keys.index(key)]


@pytest.mark.slow
def test_intervals_cover_the_true_counterfactual():
    # Three standard errors of a share of 50 are 13 points; the mean over six variables is steadier.
    covered = coverage(economies=50, draws=40)
    assert covered.mean().min() >= 0.77
    assert 0.83 <= covered.mean(axis=None) <= 0.97


def test_with_countless_workers_the_ends_are_the_answers_at_epsilons_quantiles(zone):
    tables = zone.tables | {
        "flows": zone.tables["flows"].eval("workers = workers * 1e9"),
        "labor": zone.tables["labor"].eval("unemployed = unemployed * 1e9"),
    }
    economy, key = build_economy(**tables), ("treated", "low", "residents", "change")
    found = intervals(economy, NINE, RISE, Uncertainty(epsilon_std_error=1))
    at = [solve_changes(economy, Parameters(epsilon=9 + z), RISE).totals() for z in (-1.645, 1.645)]
    rows = [table.set_index(["area", "group", "variable"]).loc[key[:3]] for table in at]
    expected = sorted(row["counterfactual"] - row["baseline"] for row in rows)
    assert ends(found, key) == pytest.approx(expected, abs=0.02 * (expected[1] - expected[0]))


def test_intervals_follow_the_seed_and_the_sample_size(economy):
    first, again, other, survey = (
        intervals(economy, NINE, RISE, Uncertainty(draws=60, **settings))
        for settings in ({}, {}, {"seed": 1}, {"sampled_share": 0.04})
    )
    assert first.tidy().equals(again.tidy())
    assert (ends(first) != ends(other)).all()
    assert np.ptp(ends(survey)) / np.ptp(ends(first)) == pytest.approx(5, rel=0.3)


def test_too_many_draws_without_an_equilibrium_leave_no_interval(economy):
    def rise(percent):
        return [Shock(variable="minimum_wage", where=["44001"], percent=percent)]

    printed = NINE.replace(scale_elasticity=np.inf)
    solved, unsolved = 0.0, 100.0
    for _ in range(13):
        middle = (solved + unsolved) / 2
        status = rerun(economy, printed, rise(middle), "low", "observed", Solver())["status"]
        solved, unsolved = (middle, unsolved) if status == "solved" else (solved, middle)
    found = intervals(economy, printed, rise(solved), Uncertainty(draws=40))
    assert 2 < found.unsolved < 40
    assert np.isnan(ends(found)).all()


@pytest.mark.parametrize("planted", [0.07, 0.3, 0.82])
def test_a_planted_bite_is_recovered(zone, economy, planted):
    """The regression's contrast, from the search equation at the slow solver's job chances. Rents cancel."""
    wage = zone.wage[0] * [1 + planted * 0.05, 1, 1, 1]
    cost, benefit = np.minimum(zone.kappa, commuting_cost(np.array(11.0))), zone.benefit[0][:, None]

    def log_flows(rho, wage):
        return np.log(rho) + 9 * np.log((rho * wage + (1 - rho) * benefit) / (1 + rho * cost))

    chances = slowly_with(zone, wage, zeta=2)["employment_probability"][0]
    growth = (log_flows(chances, wage) - log_flows(zone.rho[0], zone.wage[0]))[1:]
    flows = (zone.seekers[0] * zone.rho[0])[1:]
    contrast = growth[:, 0] - np.average(growth[:, 1:], axis=1, weights=flows[:, 1:])
    elasticity = np.average(contrast, weights=flows[:, 0]) / np.log(1.05)
    found = calibrate_bite(economy, NINE.replace(scale_elasticity=2), RISE, elasticity)
    assert found.bite == pytest.approx(planted, rel=1e-6)


@pytest.mark.parametrize(
    ("shock", "zeta", "reason"),
    [
        (
            {"where": ["44001"], "percent": 5},
            0,
            "No bite fits a border elasticity of -30: for bites from 0 to 1",
        ),
        ({"where": ["44001"], "percent": 80}, np.inf, "Beyond that no equilibrium was found."),
        ({"percent": 5}, 0, "commutes across the edge"),
    ],
)
def test_it_says_when_no_bite_fits(economy, shock, zeta, reason):
    found = calibrate_bite(economy, NINE.replace(scale_elasticity=zeta), [Shock(variable="minimum_wage", **shock)], -30)
    assert found.bite is None
    assert reason in found.reason


@pytest.mark.parametrize("varying", [False, True])
def test_the_curve_against_the_slow_solver(zone, economy, varying):
    bites = np.array([0.6, 0.2, 0.9, 0.9]) if varying else np.full(4, 0.5)
    bite = (lambda rising, level: bites[rising]) if varying else None
    curve = policy_curve(economy, NINE.replace(bite=0.5), ["44001"], ["44003"], [5, 12], bite=bite)
    assert curve.loc[curve["level"] == 5, ["jobs", "earnings", "welfare"]].to_numpy() == pytest.approx(1)
    old = solve_slowly(zone)
    for acting, rising in (("alone", [1, 0, 0, 0]), ("together", [1, 1, 0, 0])):
        new = slowly_with(zone, zone.wage[0] + bites * rising * (12 - zone.wage[0]))
        rows = curve[(curve["acting"] == acting) & (curve["level"] == 12) & (curve["group"] != "all")]
        jobs = (new["employment"] / old["employment"])[:, 0]
        expected = np.column_stack([jobs, jobs * (new["wage"] / zone.wage)[:, 0], new["welfare"][:, 0]])
        assert rows[["jobs", "earnings", "welfare"]].to_numpy() == pytest.approx(expected, rel=1e-8)


def test_the_curve_keeps_levels_without_an_equilibrium_blank(economy):
    curve = policy_curve(economy, NINE.replace(scale_elasticity=np.inf), ["44001"], levels=[5, 30])
    assert set(curve.loc[curve["jobs"].isna(), ["level", "status"]].itertuples(index=False)) == {(30, "no equilibrium")}
    with pytest.raises(InputError, match="no neighbour"):
        policy_curve(economy, NINE, list(economy.places.ids))


@pytest.mark.skipif(sys.platform != "linux", reason="forks are used only on Linux")
def test_reruns_in_other_processes_give_the_same_table(economy, monkeypatch):
    alone = sensitivity(economy, NINE, RISE, "low", "observed", Solver())
    monkeypatch.setattr("spatialmw.city.model.sensitivity.PAIRS_IN_PARALLEL", range(10_000))
    monkeypatch.setattr("spatialmw.city.model.sensitivity.usable_cores", lambda: 2)
    assert sensitivity(economy, NINE, RISE, "low", "observed", Solver()).equals(alone)


def test_other_benefits_equal_another_labor_table(zone, economy):
    runs = sensitivity(economy, NINE, RISE, "low", "observed", Solver()).set_index(["parameter", "value"])
    halved = build_economy(**zone.tables | {"labor": zone.tables["labor"].eval("benefit = benefit / 2")})
    old, new = solve_changes(halved, NINE, RISE).allocations.values()
    assert runs.loc[("benefits", 0.5), "employment"] == pytest.approx(new.jobs[0, 0] / old.jobs[0, 0])
    assert runs.loc[("benefits", 0.5), "rest_employment"] == pytest.approx(
        new.jobs[0, 1:].sum() / old.jobs[0, 1:].sum()
    )
