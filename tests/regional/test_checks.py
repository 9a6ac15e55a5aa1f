import numpy as np
import pandas as pd
import pytest

from spatialmw.regional import BiasCheck, NormalProcess, Specification, check_bias, diagnose, estimate, simulate
from tests.regional.worlds import drawn_panel, long_panel

YEARS = Specification(before=2, after=3)
TWO_YEARS = Specification(before=0, after=1)
MINIMUMS = [-1, -1, -1, -0.8]


def world(transitory=0.001, drift=0.0, correlation=0.0, minimums=MINIMUMS):
    """Regions come in fours, with opposite levels and opposite noise, so that chance correlates nothing."""
    random = np.random.default_rng(3)
    level = np.kron([1, 1, -1, -1], random.normal(0, 0.12, 50))
    noise = np.kron([1, -1, 1, -1], random.normal(size=(2, 4, 50)))
    sigma = 0.53 + 0.002 * noise[1] + drift * np.arange(4)[:, None] + correlation * level
    return long_panel(level + transitory * noise[0], sigma, minimums)


def warned(panel, specification=YEARS):
    table = diagnose(panel, specification).tidy()
    return set(table.loc[table["verdict"] == "warns", "check"])


def test_a_stable_world_passes_the_checks_on_the_years_before():
    assert not warned(world()) & {"flat_minimum", "pre_trend", "placebo", "mean_reversion", "dispersion_trend"}
    assert "level_dispersion" not in warned(world())


@pytest.mark.parametrize(
    ("flaw", "checks"),
    [
        ({"transitory": 0.05}, {"mean_reversion", "pre_trend", "placebo"}),
        ({"drift": -0.02}, {"dispersion_trend", "pre_trend", "placebo"}),
        ({"correlation": 0.05}, {"level_dispersion"}),
        ({"minimums": [-1.2, -1.1, -1, -0.8]}, {"flat_minimum"}),
        ({"minimums": [-0.7, -0.7, -0.7, -0.5]}, {"functional_form"}),
    ],
)
def test_each_planted_flaw_is_found(flaw, checks):
    assert checks <= warned(world(**flaw))


def test_the_checks_measure_what_was_planted():
    table = diagnose(world(transitory=0.05, drift=-0.02), YEARS).tidy().set_index("check")
    assert table.loc["dispersion_trend", "value"] == pytest.approx(-0.02)
    reversion = table.loc["mean_reversion"]
    assert reversion["value"] == pytest.approx(-(0.05**2) / (0.05**2 + 0.12**2), abs=2 * reversion["std_error"])


def test_two_years_cannot_show_pre_trends_and_the_event_study_is_the_estimate():
    panel = drawn_panel(NormalProcess(level_dispersion=0.2))
    result = diagnose(panel, TWO_YEARS)
    verdicts = result.tidy().groupby("check")["verdict"].first()
    assert set(verdicts[["pre_trend", "placebo", "mean_reversion", "dispersion_trend"]]) == {"cannot tell"}
    assert set(verdicts[["upper_tail_effective_mw", "bite_shifter"]]) == {"warns"}
    pooled = estimate(panel, Specification(before=0, after=1, designs="fraction_affected")).tidy()
    assert result.event_study["estimate"].to_numpy() == pytest.approx(pooled["estimate"][[0, 1, 3, 4]].to_numpy())
    assert "bite_shifter" not in warned(drawn_panel(NormalProcess(regional_share=0.4)), TWO_YEARS)


@pytest.mark.parametrize("share", [0, 0.4])
def test_the_bias_check_finds_the_biases_of_the_process_behind_the_panel(share):
    process = NormalProcess(level_dispersion=0.076, regional_share=share)
    panel = drawn_panel(process, regions=20_000)
    # Inflation between the years, and a population twice the workforce.
    panel.loc[panel["year"] == 1, ["minimum_wage", *panel.filter(like="wage_p")]] *= 1.3
    panel = panel.assign(population=2.0, exposure_minimum=np.tile(panel["minimum_wage"][20_000:] / 1.3, 2))
    designs = ["effective_mw", "fraction_affected", "gap"]
    asked = Specification(before=0, after=1, designs=designs)
    result = check_bias(panel, asked, BiasCheck(markdowns=0.7, replications=5))
    direct = simulate(process, designs, replications=200).tidy()
    direct.loc[direct["outcome"] == "emp", ["truth", "bias"]] /= 2
    columns = ["truth", "bias"]
    pd.testing.assert_frame_equal(result.tidy()[columns], direct[columns], atol=0.002, rtol=0.1)
    assert result.tidy()["truth"][0] == pytest.approx(direct["truth"][0], rel=0.03)
    moments = result.calibration.iloc[0]
    assert moments["mu_persistence"] == pytest.approx(0.894, abs=0.005)
    assert moments["p90_p10_model"] == pytest.approx(moments["p90_p10_panel"])
    assert moments["affected_model"] == pytest.approx(moments["affected_panel"])


def test_no_bias_check_where_the_model_does_not_fit():
    panel = drawn_panel(NormalProcess(), 20)
    panel[["wage_p10", "wage_p25", "wage_p50"]] = panel[["minimum_wage"] * 3].to_numpy()
    result = check_bias(panel, TWO_YEARS, BiasCheck(markdowns=0.7))
    assert result.tidy().empty
    assert (result.notes[0].kind, result.notes[0].count) == ("warning", 20)
