"""GMM on years whose flows are built from the search equation, without the package."""

import numpy as np
import pytest

from spatialmw.city import Parameters, build_economy, estimate_epsilon_gmm
from spatialmw.errors import InputError, NotIdentifiedError
from tests.city.zones import make_zone


def years(seed=0, epsilon=9.0, size=6, count=4, shocks=0.0, spread=0.04, housing=0.4, chase=0.0):
    """Amenities get random `shocks`, and those of workplaces follow the minimum wage by `chase`."""
    zone, rng, economies = make_zone(size, seed, epsilon), np.random.default_rng([seed, 1]), []
    for year in range(count):
        wage = zone.wage.copy()
        wage[0] *= 1.03**year * np.exp(rng.normal(0, spread, size))
        rho = (zone.rho * rng.uniform(0.99, 1, zone.rho.shape))[:, None]
        income = rho * wage[:, None] + (1 - rho) * zone.benefit[:, :, None]
        home, work = np.array([zone.home, zone.work]) * np.exp(rng.normal(0, shocks, (2, 3, size)))
        work *= (wage / zone.wage) ** chase
        pull = home[:, :, None] * work[:, None] * (income / (1 + rho * zone.kappa)) ** epsilon
        rent = np.ones(size)
        for _ in range(60):
            seekers = pull / rent[:, None] ** (epsilon * housing)
            seekers *= 1e5 / seekers.sum(axis=(1, 2), keepdims=True)
            rent *= ((seekers * income).sum(axis=(0, 2)) / zone.land / rent) ** (1 / (1 + epsilon * housing))
        flows = zone.tables["flows"].assign(workers=(seekers * rho).ravel())
        labor = zone.tables["labor"].assign(wage=wage.ravel(), unemployed=(seekers * (1 - rho)).sum(axis=2).ravel())
        economies.append(build_economy(flows, zone.tables["locations"], labor))
    return economies


@pytest.mark.parametrize(("epsilon", "housing"), [(3.0, 0.4), (9.0, 0.2), (18.0, 0.4)])
def test_constant_amenities_give_epsilon_exactly(epsilon, housing):
    fit = estimate_epsilon_gmm(years(epsilon=epsilon, housing=housing), Parameters(housing_share=housing))
    assert fit.coefficient("epsilon") == pytest.approx(epsilon, rel=1e-5)
    assert (fit.observations, fit.clusters) == (18, 6)


def test_intervals_cover_the_truth_when_amenities_move():
    fits = [estimate_epsilon_gmm(years(seed, size=10, shocks=0.03)).tidy().iloc[0] for seed in range(40)]
    assert np.mean([fit["estimate"] for fit in fits]) == pytest.approx(9, abs=0.1)
    assert np.mean([fit["lower"] < 9 < fit["upper"] for fit in fits]) >= 0.85
    assert np.mean([fit["std_error"] for fit in fits]) == pytest.approx(np.std([f["estimate"] for f in fits]), rel=0.35)


def test_minimums_that_move_together_are_refused():
    with pytest.raises(NotIdentifiedError, match="move together"):
        estimate_epsilon_gmm(years(spread=0))


def test_an_estimate_at_the_edge_is_refused():
    with pytest.raises(NotIdentifiedError, match="no epsilon between"):
        estimate_epsilon_gmm(years(chase=-14, housing=0), Parameters(housing_share=0))


def test_the_years_must_be_comparable():
    with pytest.raises(NotIdentifiedError, match="two years"):
        estimate_epsilon_gmm(years(count=1))
    with pytest.raises(InputError, match="locations differ"):
        estimate_epsilon_gmm(years(count=1) + years(count=1, size=5))
