import numpy as np
import pandas as pd
import pytest
from scipy.stats import f_oneway

from spatialmw.city import Parameters, Shock, build_economy, estimate_epsilon, invert, solve_changes, solve_levels
from spatialmw.city.model.compare import area_baselines, area_elasticities, equality_of_epsilon
from tests.city.zones import make_zone

PARAMETERS = Parameters(epsilon=9)


def test_equality_is_welchs_test():
    rng = np.random.default_rng(0)
    samples = [rng.normal(mean, spread, size) for mean, spread, size in ((9, 1, 6), (10, 2, 15), (12, 3, 10))]
    rows = [(sample.mean(), sample.std(ddof=1) / len(sample) ** 0.5, len(sample)) for sample in samples]
    estimates = pd.DataFrame([*rows, (50, np.nan, 3)], columns=["estimate", "std_error", "clusters"])
    ours, theirs = equality_of_epsilon(estimates), f_oneway(*samples, equal_var=False)
    assert (ours.statistic, ours.p_value) == pytest.approx((theirs.statistic, theirs.pvalue))
    assert equality_of_epsilon(estimates[2:]) is None


def test_the_jackknife_covers_the_truth_in_small_zones():
    economies = [build_economy(**make_zone(4, seed, noise=0.2, sample=True).tables) for seed in range(20)]
    fits = pd.concat([estimate_epsilon(economy, jackknife=True).tidy() for economy in economies])
    assert ((fits["lower"] < 9) & (fits["upper"] > 9)).mean() >= 0.9
    assert fits["std_error"].median() < 3 * fits["estimate"].std()


def test_areas_are_measured_from_the_flows():
    zone = make_zone()
    economy, areas = build_economy(**zone.tables), {code: np.array(zone.ids) == code for code in zone.ids[:2]}
    employed = zone.seekers[0] * zone.rho[0]
    first = area_baselines(economy, areas).iloc[0]
    assert first["commuter_share"] == pytest.approx(1 - employed[0, 0] / employed[:, 0].sum())
    assert (first["minimum_wage"], first["employment_probability"]) == pytest.approx((zone.wage[0, 0], zone.rho[0, 0]))

    result = solve_changes(economy, PARAMETERS, [Shock(variable="minimum_wage", where=list(areas), percent=5)])
    arriving = result.flows().query(f"group == 'low' and workplace == '{zone.ids[0]}' and residence != workplace")
    expected = np.log(arriving["counterfactual"].sum() / arriving["baseline"].sum()) / np.log(1.05)
    assert area_elasticities(result, areas, 5).loc[0, "in_commuters"] == pytest.approx(expected)


def test_separation_rates_move_only_the_matching_technology():
    zone = make_zone()
    economy, rise = build_economy(**zone.tables), [Shock(variable="minimum_wage", where=zone.ids[:1], percent=5)]
    plain, own = invert(economy, PARAMETERS), invert(economy, PARAMETERS, {"low": 0.4, "high": 0.025})
    assert own.matching_efficiency / plain.matching_efficiency == pytest.approx([2, 1, 0.5])
    pd.testing.assert_frame_equal(solve_levels(own, rise).tidy(), solve_levels(plain, rise).tidy(), rtol=1e-7)
