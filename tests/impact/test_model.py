import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spatialmw.impact import Commutes, Parameters, Schedule, assess, build_workforce, lift
from spatialmw.impact.model.groups import by_group
from tests.impact import worlds
from tests.impact.slow import GROUPS, slow_impact

DAY = np.array(["2029-01-01"], "datetime64[D]")
SEEDS, DOLLARS = st.integers(0, 1000), st.floats(8, 30)
SUMS = ["directly_affected", "indirectly_affected", "raise_total", "job_change"]


def region(seed=0, survey=None, **options):
    ids, flows = list(worlds.NAMES), worlds.flows(seed)
    columns = zip(*((ids.index(h), ids.index(w), GROUPS.index(g), n) for h, w, g, n in flows), strict=True)
    locations = pd.DataFrame({"id": ids, "state": [own[:2] for own in ids], "county": [own[:5] for own in ids]})
    survey = (worlds.survey(seed) if survey is None else survey).assign(minimum=12.0)
    return build_workforce(survey, locations, Commutes(*map(np.array, columns)), **options)


def schedule(workforce, law, level, covered=slice(None), day=DAY, **tipped):
    chosen = np.zeros(len(workforce.locations), bool)
    chosen[covered] = True
    return Schedule(day, chosen, np.array([[law]]), np.array([[level]]), **tipped)


def wide(impact, by, column="value"):
    table = impact.table().astype({"area": str, "variable": str})
    return table[table["by"] == by].pivot(index="area", columns="variable", values=column)


def test_lift_by_hand():
    # To the new minimum; a quarter of the gap to 23; capped at the rise itself; out of reach.
    assert lift(np.array([17, 21, 14, 24.0]), 17, 20) == pytest.approx([20, 21.5, 17, 24])


@pytest.mark.parametrize("columns", [[], ["hours"], ["month", "hours"]])
def test_agrees_with_a_version_that_goes_worker_by_worker(tmp_path, columns):
    workers, covered = worlds.survey().drop(columns=columns), ["4459000", "25005"]
    known = {"where": "44003", "steps": {"2028-01-01": 19}}
    scenario = worlds.write(tmp_path, workers, proposal={"where": covered, "steps": worlds.STEPS}, current_law=known)

    def law(place, day):
        return 19 if place == "44003" and day.year >= 2028 else worlds.law(place, day)

    slow = slow_impact(workers.to_dict("records"), worlds.flows(), law, covered, worlds.STEPS)
    assert slow["2029-03-01", "09015", "residence", "indirectly_affected"] > 0
    assert worlds.values(scenario) == pytest.approx(slow, rel=1e-9, abs=1e-9)


def test_without_flows_the_pooled_weights_are_the_jobs(tmp_path):
    workers = worlds.survey()
    flows = [(state, state, "low", weight / 2) for state, weight in workers.groupby("state")["weight"].sum().items()]
    slow = slow_impact(workers.to_dict("records"), flows, worlds.law, ["44"], worlds.STEPS)
    assert worlds.values(worlds.write(tmp_path, with_flows=False)) == pytest.approx(slow, rel=1e-9, abs=1e-9)


@given(SEEDS, DOLLARS, st.floats(0, 1))
def test_a_proposal_at_or_below_the_law_changes_nothing(seed, law, share):
    workforce = region(seed)
    table = assess(workforce, schedule(workforce, law, law * min(1, 0.5 + share))).table()
    assert (table.loc[table["variable"] != "jobs", ["value", "lower", "upper"]] == 0).all(axis=None)


@given(SEEDS, DOLLARS, DOLLARS, st.floats(1, 2), st.floats(0, 1))
def test_nobody_s_pay_falls_or_overtakes_a_colleague_s(seed, law, level, reach, share):
    workforce = region(survey=worlds.survey(seed).assign(year=2023, month=5))
    parameters = Parameters(ripple_reach=reach, ripple_share=share)
    workers = assess(workforce, schedule(workforce, law, level), parameters, bounds=False).workers().sort_values("wage")
    assert (workers["w2"] >= workers["w1"]).all()
    assert (workers["w1"] >= workers["wage"]).all()
    assert (workers[["w1", "w2"]].diff().dropna() >= -1e-12).all(axis=None)


@given(SEEDS, DOLLARS, st.lists(st.integers(0, 4), min_size=1))
def test_totals_by_home_equal_totals_by_workplace(seed, level, covered):
    workforce = region(seed)
    impact = assess(workforce, schedule(workforce, 15, level, covered), bounds=False)
    home, work = wide(impact, "residence"), wide(impact, "workplace")
    assert home["jobs"].drop("covered").sum() == pytest.approx(workforce.commutes.workers.sum())
    for side in (home, work):
        assert side[SUMS].drop("covered").sum().to_numpy() == pytest.approx(work.loc["covered", SUMS].to_numpy())


@given(SEEDS, DOLLARS)
def test_places_add_up_to_their_state(seed, level):
    workforce = region(seed)
    states = build_workforce(workforce.survey)
    parts, whole = (
        wide(assess(own, schedule(own, 15, level), bounds=False), "workplace") for own in (workforce, states)
    )
    parts, whole = parts.groupby(parts.index.str[:2]).sum().loc[["25", "44"]], whole.loc[["25", "44"]]
    assert parts[SUMS].div(parts["jobs"], axis=0).values == pytest.approx(whole[SUMS].div(whole["jobs"], axis=0).values)


def test_the_order_of_the_survey_does_not_matter():
    heaped = worlds.survey(size=400).assign(year=2023, month=1)
    heaped = heaped.assign(wage=np.resize([14.0, 28.0], 400), hours=np.resize([40, 20], 400))  # all tie on weekly pay
    one, other = (assess(own, schedule(own, 15, 20)).table() for own in (region(0, heaped), region(0, heaped[::-1])))
    pd.testing.assert_frame_equal(one, other)
    assert one["value"].max() > 0


def test_bounds_hold_other_growth_rates_and_jobs_follow_the_studies():
    workforce = region()
    impact = assess(workforce, own := schedule(workforce, 15, 20, [0]))
    table = impact.table()
    jobs = table["variable"] == "job_change"
    for growth in (0.03, 0.05):
        other = assess(workforce, own, Parameters(wage_growth=growth)).table()["value"]
        assert other.between(table["lower"] - 1e-9, table["upper"] + 1e-9)[~jobs].all()
    expected = np.outer(table["value"][jobs], [0.82 / 0.11, -0.29 / 0.11])
    assert table.loc[jobs, ["lower", "upper"]].to_numpy() == pytest.approx(expected)


def test_sampling_error_matches_the_spread_across_fresh_surveys():
    # On the day of the interview growth plays no part, so the bounds are sampling error alone.
    day, found = np.array(["2023-01-01"], "datetime64[D]"), []
    for seed in range(60):
        workforce = region(survey=worlds.survey(seed, 1500).assign(year=2023, month=1))
        table = assess(workforce, schedule(workforce, 12, 15, day=day)).table()
        chosen = table["area"].isin(["covered", "09015"]) & ~table["variable"].isin(["jobs", "job_change"])
        found.append(table.loc[chosen, ["value", "upper"]].to_numpy())
    value, upper = np.transpose(found, (2, 0, 1))
    assert (upper - value).mean(axis=0) / 1.645 == pytest.approx(value.std(axis=0, ddof=1), rel=0.25)


def test_first_year_growth_and_tipped_workers_by_hand():
    survey = pd.DataFrame({"wage": [30, 30, 30, 10.0], "tipped": [1, 1, 0, 1], "hourly_rate": [np.nan, 5, 5, 3]})
    workforce = build_workforce(survey.assign(year=2021, month=1, state="44", weight=1, minimum=10))
    day = np.array(["2025-01-01"], "datetime64[D]")  # four years of 365.25 days
    own = schedule(workforce, 11, 15, day=day, tipped_law=4.0, tipped_proposal=7.0)
    workers = assess(workforce, own, Parameters(first_year_growth=0.1, wage_growth=0)).workers().sort_values("row")
    assert workers["w1"].tolist() == pytest.approx([33, 33, 33, 11])
    assert (workers["w2"] - workers["w1"]).tolist() == pytest.approx([3, 1.5, 0, 4])
    assert workers["direct"].tolist() == [True, True, False, True]


def test_local_microdata_recover_a_county_s_planted_wages():
    rng, size = np.random.default_rng(0), 40_000
    poor = rng.random(size) < 0.3
    true = rng.lognormal(np.where(poor, 2.7, 3.1), 0.4)
    survey = pd.DataFrame({"wage": np.tile(true, 2), "state": np.repeat(["44", "25"], size)})
    survey = survey.assign(year=2029, month=1, weight=1.0)
    # The local survey measures pay on another scale, and only its ranks may count.
    local = pd.DataFrame({"state": "44", "county": np.where(poor, "44003", None), "weight": 1.0, "wage": true**1.3})
    shares = []
    for workforce in (region(survey=survey, local_wages=local), region(survey=survey)):
        own = wide(assess(workforce, schedule(workforce, 12, 16), bounds=False), "workplace").loc["44003"]
        shares.append(own["directly_affected"] / own["jobs"])
    planted = np.mean((true[poor] > 9.6) & (true[poor] < 16))
    assert shares[0] == pytest.approx(planted, abs=0.02)
    assert abs(shares[1] - planted) > 0.05


def test_groups_add_up_prices_follow_payroll_and_thin_cells_are_blank():
    survey = worlds.survey(size=2000).assign(female=np.resize([0, 1, np.nan], 2000), age=np.resize([19, 20, 70], 2000))
    workforce = region(survey=survey.assign(sector=["21"] * 20 + ["44", "72"] * 990))
    impact = assess(workforce, schedule(workforce, 15, 20, [0, 3]))
    groups, total = (
        by_group(impact.workers(), Parameters()).set_index("group"),
        wide(impact, "workplace").loc["covered"],
    )
    for names in (["Men", "Women", "Not known"], ["Under 20", "20 to 24", "55 and over"]):
        assert groups.loc[names, SUMS[:3]].sum().to_numpy() == pytest.approx(total[SUMS[:3]].to_numpy())
    passed_on = groups["price_percent"] / groups["payroll_percent"]
    assert passed_on[["Retail", "Hotels and restaurants"]].tolist() == pytest.approx([0.12, 0.3])
    assert groups.loc["Mining", ["jobs", "raise_total"]].isna().all()
