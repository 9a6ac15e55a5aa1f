import numpy as np
import pytest
from numpy.testing import assert_allclose

from spatialmw.city import Parameters, build_economy, invert, solve_levels
from tests.city.zones import make_zone, values


def normalised(array):
    return array / np.exp(np.log(array).mean(axis=-1, keepdims=True))


@pytest.mark.parametrize(("size", "epsilon", "zeta"), [(2, 3, 0), (8, 9, np.inf), (40, 20, 0), (15, 25, 2)])
def test_inverting_and_solving_again_gives_back_the_data(size, epsilon, zeta):
    zone = make_zone(size, epsilon=epsilon, spread=0.7)
    fundamentals = invert(build_economy(**zone.tables), Parameters(epsilon=epsilon, scale_elasticity=zeta))
    again = solve_levels(fundamentals)
    assert_allclose(again.flows()["baseline"], zone.tables["flows"]["workers"], rtol=1e-8)
    assert_allclose(values(again.tidy(), "employment_probability"), zone.rho, rtol=1e-8)


def test_noisy_flows_give_back_jobs_and_residents():
    zone = make_zone(10, noise=0.8, sample=True)
    changes = solve_levels(invert(build_economy(**zone.tables), Parameters(epsilon=9))).tidy()
    assert_allclose(values(changes, "employment"), zone.seekers.sum(axis=1) * zone.rho, rtol=1e-9)
    assert_allclose(values(changes, "residents"), zone.seekers.sum(axis=2), rtol=1e-9)


def test_planted_amenities_are_recovered():
    zone = make_zone(9)
    found = invert(build_economy(**zone.tables), Parameters(epsilon=9)).tidy()
    rent = (zone.seekers * zone.income).sum(axis=(0, 2)) / zone.land
    assert_allclose(values(found, "workplace_amenity", "value"), normalised(zone.work), rtol=1e-8)
    assert_allclose(values(found, "residential_amenity", "value"), normalised(zone.home * rent**3.6), rtol=1e-8)
    assert np.log(values(found, "productivity", "value")).mean() == pytest.approx(0, abs=1e-12)


def test_productivity_satisfies_the_production_function_and_its_first_order_conditions():
    zone = make_zone()
    found = invert(build_economy(**zone.tables), Parameters(epsilon=9, recruiting_cost=0))
    jobs = zone.seekers.sum(axis=1) * zone.rho
    output = found.productivity * (found.skill_weight * np.sqrt(jobs)).sum(axis=0) ** 2
    assert_allclose(output, found.output)
    assert_allclose(found.skill_weight * np.sqrt(found.productivity * output / jobs), zone.wage)
