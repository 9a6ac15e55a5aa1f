import numpy as np
import pytest
from scipy.optimize import minimize

from spatialmw import InputError
from spatialmw.city import build_economy, estimate_epsilon
from tests.city.zones import make_zone


@pytest.mark.parametrize("epsilon", [3, 9, 20])
def test_exact_flows_give_back_epsilon(epsilon):
    years = [build_economy(**make_zone(6, seed, epsilon).tables) for seed in (0, 1)]
    assert estimate_epsilon(years).coefficients[0] == pytest.approx(epsilon, rel=1e-7)


def test_it_maximises_the_likelihood_with_zeros_included():
    zone = make_zone(6, epsilon=22, noise=0.5, sample=True, spread=0.9)
    workers = zone.seekers * zone.rho[:, None]
    assert (workers == 0).any()
    net = np.log(zone.income / (1 + zone.rho[:, None] * zone.kappa))
    net -= net.mean(axis=(1, 2), keepdims=True)

    def deviance(theta):
        home, work = theta[1:].reshape(2, 3, 6)
        index = theta[0] * net + home[:, :, None] + work[:, None]
        gap = np.exp(index) - workers / workers.mean()
        slope = np.concatenate([[(gap * net).sum()], gap.sum(axis=2).ravel(), gap.sum(axis=1).ravel()])
        return (np.exp(index) - workers / workers.mean() * index).sum(), slope

    direct = minimize(deviance, np.zeros(37), jac=True, method="BFGS", options={"gtol": 1e-10})
    fit = estimate_epsilon(build_economy(**zone.tables))
    assert fit.coefficients[0] == pytest.approx(direct.x[0], rel=1e-5)
    assert fit.observations == 3 * 36


def test_intervals_cover_the_planted_value():
    fits = [estimate_epsilon(build_economy(**make_zone(20, seed, sample=True).tables)).tidy() for seed in range(40)]
    assert sum(fit["lower"][0] < 9 < fit["upper"][0] for fit in fits) >= 34


@pytest.mark.parametrize("case", ["one location", "nobody commutes", "one point"])
def test_it_refuses_data_without_variation(case):
    zone = make_zone(1 if case == "one location" else 3)
    if case == "nobody commutes":
        zone.tables["flows"] = zone.tables["flows"].query("residence == workplace")
    if case == "one point":
        zone.tables["locations"][["lat", "lon"]] = [41.0, -71.0]
    with pytest.raises(InputError, match=r"Set parameters\.epsilon"):
        estimate_epsilon(build_economy(**zone.tables))
