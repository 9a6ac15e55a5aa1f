from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from benchmarks.border_coverage import CASES, design_draws, event_draws, linear_draws, summarise
from spatialmw import InputError
from spatialmw.border import TABLES, Design, estimate, event_study, simulate_panel
from spatialmw.border.model.panel import prepare

WORK, HOME = "log_workplace_minimum", "log_residence_minimum"


@pytest.fixture(scope="module")
def world():
    return simulate_panel(1, side=3, years=8)


def by_dummies(rows, regressors, effects, trends, clusters):
    """Slopes and the multi-way covariance before its small-sample factor, from every dummy and every pair of rows."""
    dummies = [pd.get_dummies(rows.groupby(keys).ngroup()).to_numpy(float) for keys in effects]
    dummies += [pd.get_dummies(rows[unit]).to_numpy(float) * (rows[["year"]].to_numpy() - 2010) for unit in trends]
    inverse = np.linalg.pinv(x := np.hstack([rows[regressors].to_numpy(), *dummies]), rtol=1e-10)
    y = np.log(rows["low"].to_numpy(float))
    influence = inverse[: len(regressors)] * (y - x @ inverse @ y)
    related = np.any([np.equal.outer(*[pd.factorize(rows[name])[0]] * 2) for name in clusters], axis=0)
    values, vectors = np.linalg.eigh(influence @ related @ influence.T)
    return (inverse @ y)[: len(regressors)], vectors * np.maximum(values, 0) @ vectors.T


@pytest.mark.parametrize(
    ("table", "column", "effects", "trends", "spent"),
    [
        # `spent` counts the effects that no cluster nests: years, 2 × 9 state trends, or 2 divisions × years twice.
        ("1", "(3)", ["pair", "year"], [], 8),
        ("1", "(4)", ["pair", "year"], ["residence_state", "workplace_state"], 8 + 2 * 8 + 2 * 9),
        ("1", "(5)", ["pair", ["residence_division", "year"], ["workplace_division", "year"]], [], 1 + 2 * 15),
        ("1", "(6)", ["pair", "year"], ["pair"], 8),
        ("2", "(3)", [["residence", "year"], "workplace"], [], 1),
        ("H.2", "(3)", [["workplace", "year"], "residence"], [], 1),
    ],
)
def test_estimates_and_errors_equal_a_dummy_variable_computation(world, table, column, effects, trends, spent):
    panel = world.panel.sample(frac=0.9, random_state=0)
    fit = estimate(panel, TABLES[table][column], ["population"]).fit
    rows = prepare(panel)
    rows = rows[rows["crosses"]] if table == "1" else rows
    slopes, covariance = by_dummies(rows, list(fit.terms), effects, trends, ["segment", "residence", "workplace"])
    factor = (fit.observations - 1) / (fit.observations - len(slopes) - spent) * 12 / 11
    np.testing.assert_allclose(fit.coefficients, slopes, rtol=1e-8)
    np.testing.assert_allclose(np.diag(fit.covariance), np.diag(covariance) * factor, rtol=1e-8)


@pytest.mark.slow
def test_each_design_recovers_the_planted_value_and_its_intervals_cover_it():
    summary = summarise(design_draws(range(30), side=5, years=10))
    assert list(summary.index) == list(CASES)
    assert ((summary["estimate"] - summary["truth"]).abs() < 3 * summary["error_of_mean"]).all()
    assert summary["covered"].min() >= 0.8
    assert 0.9 < summary["covered"].mean() < 0.99


def test_the_jackknife_covers_where_shocks_hit_whole_states_and_the_papers_clusters_do_not():
    summary = summarise(linear_draws(range(25), state_shock=0.04, side=5, years=8)).drop(
        ["same workplace", "job share", "resident share"]
    )
    assert summary["jackknife_covered"].mean() > 0.9
    assert summary["covered"].mean() < 0.85


def test_the_benchmarks_shortcut_gives_the_public_functions_figures():
    size, cases = {"side": 3, "years": 8}, {name: case for name, case in CASES.items() if not case[0].poisson}
    world = simulate_panel(5, workplace_response=[-0.25], residence_elasticity=0.1, **size)
    events = event_study(world.panel, world.wages, ["population"]).tidy()
    slow, quick = pd.concat([design_draws(range(5, 6), cases, **size), events]), linear_draws(range(5, 6), **size)
    figures = ["estimate", "lower", "jackknife_lower", "pretrend_p_value", "jackknife_pretrend_p_value"]
    np.testing.assert_allclose(quick[figures], slow[figures], rtol=1e-6)


def test_flows_into_one_state_have_an_interval_and_those_across_one_border_have_none(world):
    panel = prepare(world.panel)
    into_one = estimate(panel[panel["workplace_state"] == "14"]).tidy().set_index("term").loc[HOME]
    assert into_one["jackknife_lower"] < into_one["estimate"]
    one_border = estimate(panel[panel["segment"] == "10-11"], Design("residence")).tidy().iloc[0]
    assert np.isfinite(one_border["estimate"])
    assert np.isnan(one_border["jackknife_lower"])


def test_the_event_study_shows_a_planted_lag_and_no_earlier_trend():
    draws = event_draws(range(30), side=5)
    summary = summarise(draws)
    assert list(summary["truth"].round(2)) == [0, 0, 0, 0, -0.2, -0.5, -0.5, -0.5]
    assert ((summary["estimate"] - summary["truth"]).abs() < 3 * summary["error_of_mean"]).all()
    assert (draws["pretrend_p_value"] < 0.05).mean() <= 0.2


def test_the_event_study_finds_a_planted_anticipation():
    world = simulate_panel(0)
    late = world.wages.assign(year=world.wages["year"] + 2)
    result = event_study(world.panel, late)
    assert result.pretrend_p_value < 1e-4
    assert result.jackknife_pretrend_p_value < 1e-3
    assert result.tidy().set_index("years_since")["estimate"][-3] == pytest.approx(0.25, abs=0.08)


def test_the_event_study_counts_the_years_that_lack_leads_or_lags():
    result = event_study(simulate_panel(0, side=3, years=12).panel).estimate
    assert (result.fit.observations, result.dropped) == (5 * 176, {"missing values": 7 * 176})


def test_least_squares_counts_zero_flows_and_poisson_keeps_them(world):
    crossing = prepare(world.panel).query("crosses")
    panel = crossing.assign(low=crossing["low"].mask(crossing.index % 50 == 0, 0))
    zeros = (panel["low"] == 0).sum()
    assert estimate(panel).dropped == {"zero flows": zeros}
    assert estimate(panel, Design(poisson=True)).fit.observations == len(panel)


def test_shares_take_each_pair_once_in_its_busier_direction(world):
    rows = Design(outcome="job_share").rows(prepare(world.panel))
    means = world.panel.groupby(["residence", "workplace"])["low"].mean()
    pairs = set(zip(rows["residence"], rows["workplace"], strict=True))
    assert len(pairs) == 48
    assert all(means[home, work] >= means[work, home] for home, work in pairs)


def test_corner_counties_are_linked_to_two_other_states(world):
    rows = Design("residence", corners=True).rows(prepare(world.panel))
    assert rows["residence"].nunique() == 16  # four at each of four crossings
    assert rows["crosses"].all()


def test_high_minimums_are_left_out_or_regrouped(world):
    panel = prepare(world.panel)
    panel["workplace_minimum"] = np.where((panel["workplace_state"] == "10") & (panel["year"] > 2012), 7.82, 7.81)
    kept, dropped, regrouped = (Design(high_minimums=rule).rows(panel) for rule in ("keep", "drop", "regroup"))
    assert len(kept) - len(dropped) == 8 * 3
    assert regrouped["level"].equals(kept["low"] + kept["mid"] * (kept["workplace_state"] == "10"))


def test_a_flow_within_a_state_is_clustered_with_a_border_of_its_home_county(world):
    panel = prepare(world.panel)
    borders = panel[panel["crosses"]].groupby("residence")["segment"].apply(lambda own: list(own.unique()))
    assert all(row.segment in borders[row.residence] for row in panel.drop_duplicates("pair").itertuples())
    assert not any(a.split("-") == b.split("-")[::-1] for a, b in combinations(panel["segment"].unique(), 2))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda panel: panel.assign(workplace_minimum=7.25), r"is \$7.25 in every pair and year"),
        (lambda panel: panel.assign(workplace_minimum=panel["workplace"].astype(int) // 1000), "no pair's workplace"),
        (lambda panel: panel.assign(workplace_minimum=panel["year"] - 2000), "the year effects absorb it"),
        (lambda panel: panel[panel["year"] == 2010], "no rows are left"),
        (lambda panel: panel[panel["residence"] == panel["workplace"]], "no county pair"),
    ],
    ids=["constant", "fixed", "federal", "one_year", "no_crossers"],
)
def test_a_term_without_variation_gets_a_reason_and_no_number(world, change, reason):
    row = estimate(change(world.panel)).tidy().set_index("term").loc[[WORK]]
    assert row[["estimate", "std_error"]].isna().all(axis=None)
    assert row["reason"].str.contains(reason).all()


def test_a_plain_frame_with_numeric_codes_gives_the_same_estimate(world):
    plain = world.panel[["residence", "workplace", "year", "low", "residence_minimum", "workplace_minimum"]]
    plain = plain.astype({"residence": int, "workplace": int}).sample(frac=1, random_state=0)
    for design in (Design(), Design("residence")):
        pd.testing.assert_frame_equal(estimate(plain, design).tidy(), estimate(world.panel, design).tidy())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda panel: panel.drop(columns="low"), "no column 'low'"),
        (lambda panel: pd.concat([panel, panel[:1]]), "appears twice"),
        (lambda panel: panel.assign(low=-1), "low is negative"),
        (lambda panel: panel.assign(residence_minimum=0), "residence_minimum must be above zero"),
        (lambda panel: panel.assign(workplace=panel["workplace"].shift()), "row 0: a county or year is blank"),
    ],
    ids=["column", "repeat", "negative", "wage", "blank"],
)
def test_a_bad_panel_is_refused(world, change, message):
    with pytest.raises(InputError, match=message):
        estimate(change(world.panel))


def test_a_misspelt_design_is_refused():
    with pytest.raises(InputError, match="effects cannot be 'trends'"):
        replace(Design(), effects="trends")
