from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

from spatialmw import InputError
from spatialmw.city import build_economy, epsilon_by_year, estimate_epsilon
from spatialmw.econometrics.poisson import fit_poisson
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


def cells_of(zone, economy):
    state = economy.observed
    income = (
        state.probability[:, None] * zone.wage[:, None] + (1 - state.probability[:, None]) * zone.benefit[..., None]
    )
    flows = zone.tables["flows"].assign(epsilon=np.log(income / (1 + state.probability[:, None] * zone.kappa)).ravel())
    return flows.assign(
        pair=["".join(sorted(ends)) for ends in zip(flows["residence"], flows["workplace"], strict=True)]
    )


@pytest.mark.parametrize("size", [4, 9])
def test_it_is_the_regression_layers_fit(size):
    zones = [make_zone(size - seed, seed, 18, noise=0.5, sample=True, spread=0.9) for seed in (0, 1)]
    flows = zones[0].tables["flows"]
    flows.loc[(flows["workplace"] == "44003") & (flows["group"] == "mid"), "workers"] = 0
    years = [build_economy(**zone.tables) for zone in zones]
    cells = pd.concat([cells_of(zones[year], years[year]).assign(year=year) for year in (0, 1)], ignore_index=True)

    def layer(rows):
        effects = [(end, "group", "year") for end in ("residence", "workplace")]
        return fit_poisson(rows, "workers", ["epsilon"], effects=effects, clusters=["pair"])

    pd.testing.assert_frame_equal(estimate_epsilon(years).tidy(), layer(cells).tidy(), rtol=1e-6)
    assert epsilon_by_year({2018: years[0], 2019: years[1]}).set_index("year").loc[2019, "estimate"] == pytest.approx(
        layer(cells.query("year == 1")).coefficients[0]
    )
    if size == 4:
        refits = np.array([layer(cells[cells["pair"] != pair]).coefficients[0] for pair in set(cells["pair"])])
        assert estimate_epsilon(years, jackknife=True).covariance[0, 0] == pytest.approx(9 * refits.var(), rel=1e-6)


def test_the_jackknife_is_never_below_the_noise_of_counting():
    """On exact flows every refit agrees, so only the floor is left."""
    zone, rng = make_zone(3), np.random.default_rng(0)
    error = estimate_epsilon(build_economy(**zone.tables), jackknife=True).covariance[0, 0] ** 0.5
    economy = build_economy(**zone.tables)
    state, draws = economy.observed, []
    for _ in range(200):
        counted = replace(state, seekers=rng.poisson(state.employed) / state.pair_probability)
        draws.append(estimate_epsilon(replace(economy, observed=counted)).coefficients[0])
    assert error == pytest.approx(np.std(draws), rel=0.15)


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
