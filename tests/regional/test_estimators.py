from typing import get_args

import numpy as np
import pandas as pd
import pytest

from spatialmw.errors import InputError
from spatialmw.regional import NormalProcess, Specification, estimate
from spatialmw.regional.model.batched import average_effects
from spatialmw.regional.model.designs import DESIGNS
from spatialmw.regional.model.economy import draw_economies
from spatialmw.regional.model.panel import select_regions
from spatialmw.regional.model.simulate import regression_data
from spatialmw.regional.settings import DesignName, SampleRules
from tests.regional.worlds import FORMULAS, by_pyfixest, combine, drawn_panel, long_panel, one_panel, with_terms

TWO_YEARS = Specification(before=0, after=1)


def economies(share=0.4):
    process = NormalProcess(regional_share=share, level_dispersion=0.076)
    return draw_economies(process, 3, 60, np.random.default_rng(1))


def batched(drawn, name, outcome="p10_p50"):
    return [values[2, 0] for values in average_effects(DESIGNS[name], regression_data(drawn), [outcome])]


def test_the_config_knows_every_design():
    assert get_args(DesignName) == tuple(DESIGNS)


@pytest.mark.parametrize("name", FORMULAS)
def test_batched_estimates_and_errors_equal_pyfixest(name):
    drawn = economies()
    assert batched(drawn, name) == pytest.approx(by_pyfixest(with_terms(one_panel(drawn, 2)), FORMULAS[name]), rel=1e-8)


@pytest.mark.parametrize(
    ("name", "share", "instruments", "time_effects"),
    [
        ("iv_two_instruments", 0.4, ["mw", "mw2"], True),
        ("iv_three_instruments_ams", 0.4, ["mw", "mw2", "ams"], True),
        ("iv_ams_no_time_fe", 0.4, ["mw", "mw2", "ams"], False),
        ("iv_ams_no_time_fe", 0, ["mw", "ams"], False),
    ],
)
def test_two_endogenous_terms_equal_linearmodels(name, share, instruments, time_effects):
    from linearmodels.iv import IV2SLS

    drawn = economies(share)
    frame = with_terms(one_panel(drawn, 2))
    dummies = pd.get_dummies(frame["region"], dtype=float).join(frame[["year"] if time_effects else []])
    model = IV2SLS(frame["y"], dummies, frame[["k", "k2"]], frame[instruments])
    fit = model.fit(cov_type="clustered", clusters=pd.factorize(frame["region"])[0], debiased=False)
    covariance = fit.cov.loc[["k", "k2"], ["k", "k2"]] * 60 / 59 * 119 / (117 - time_effects)
    assert batched(drawn, name) == pytest.approx(combine(frame, fit.params[["k", "k2"]], covariance), rel=1e-8)


@pytest.mark.parametrize(("share", "designs"), [(0.4, 15), (0, 13)])
def test_a_users_panel_gets_the_batched_answers(share, designs):
    drawn = economies(share)
    table = estimate(one_panel(drawn, 2), TWO_YEARS).tidy()
    assert table["design"].nunique() == designs
    for row in table.itertuples():
        assert [row.estimate, row.std_error] == pytest.approx(batched(drawn, row.design, row.outcome), rel=1e-8)


@pytest.mark.parametrize(("name", "terms"), [("quadratic_gap", ["gp", "gp2"]), ("effective_mw", ["k", "k2"])])
def test_many_years_with_weights_controls_and_trends_equal_explicit_dummies(name, terms):
    import pyfixest

    random = np.random.default_rng(2)
    mu, sigma = random.normal(0, 0.1, 30) + random.normal(0, 0.03, (5, 30)), random.normal(0.5, 0.02, (5, 30))
    panel = long_panel(mu, sigma, [-1, -1, -1, -0.8, -0.8]).drop(index=7)
    panel = panel.assign(size=random.uniform(1, 9, 149), other=random.normal(size=149))
    asked = Specification(before=2, after=4, designs=name, weights="size", controls="other", trends=True)
    ours = estimate(panel.sample(frac=1, random_state=0), asked).tidy().set_index("outcome").iloc[1]

    frame = with_terms(panel, before=2)
    frame["y"] += np.log(frame["wage_p50"]) * (name == "quadratic_gap")
    formula = f"y ~ {' + '.join(terms)} + other + C(region) + C(year) + i(region, year, ref=0)"
    plain = pyfixest.ssc(k_adj=False)
    fit = pyfixest.feols(formula, frame, weights="size", vcov={"CRV1": "region"}, ssc=plain)
    covariance = pd.DataFrame(fit._vcov, fit.coef().index, fit.coef().index).loc[terms, terms] * 148 / (149 - 8)
    theirs = combine(frame, fit.coef()[terms], covariance, (2, 4), "size")
    assert [ours["estimate"], ours["std_error"]] == pytest.approx(theirs, rel=1e-7)


def test_the_unit_of_money_changes_nothing():
    panel = one_panel(economies())
    money = ["minimum_wage", *panel.filter(like="wage_p")]
    first, second = (estimate(each, TWO_YEARS).tidy() for each in (panel, panel.assign(**(panel[money] * 1500))))
    pd.testing.assert_frame_equal(first.iloc[:, :4], second.iloc[:, :4], rtol=1e-6)


def test_a_national_minimum_is_no_instrument():
    panel = drawn_panel(NormalProcess(), 30)
    result = estimate(
        panel, Specification(before=0, after=1, designs=["iv_two_instruments", "iv_three_instruments_ams"])
    )
    assert result.tidy()["estimate"].isna().all()
    assert [note.kind for note in result.notes] == ["warning", "warning"]


def test_regions_that_are_left_out_are_counted():
    panel = drawn_panel(NormalProcess(), 30).assign(observations=100, below_high_school=9, high_school=9, college=9)
    panel.loc[0, "observations"], panel.loc[31, "college"], panel.loc[2, "employment"] = 29, 4, 0.1
    kept, notes = select_regions(panel, SampleRules(least_workers=0.5, least_per_schooling=5))
    assert set(panel["region"]) - set(kept["region"]) == {"r0000", "r0001", "r0002"}
    assert [note.count for note in notes] == [1, 1, 1]
    result = estimate(kept.drop(index=5), Specification(before=0, after=1, designs="gap"))
    assert result.notes[0].text.endswith("r0005")
    assert set(result.tidy()["clusters"]) == {26}


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("region", "r0000", "row 3: region r0000 in 0 appears twice"),
        ("wage_p10", -0.5, "needs wage_p10 above zero"),
        ("wage_p10", 50.0, "out of order"),
        ("population", np.nan, "needs population above zero"),
        ("fraction_affected", 12.0, "no share"),
        ("gap", np.nan, "has no fraction_affected or gap"),
    ],
)
def test_a_bad_row_is_named(column, value, message):
    panel = drawn_panel(NormalProcess(), 10)
    panel.loc[3, column] = value
    with pytest.raises(InputError, match=message):
        estimate(panel, TWO_YEARS)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"after": 3}, "no year 3"), ({"trends": True}, "absorb"), ({"weights": "size"}, "no column 'size'")],
)
def test_a_specification_that_the_panel_cannot_serve_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        estimate(drawn_panel(NormalProcess(), 10), TWO_YEARS.model_copy(update=change))
