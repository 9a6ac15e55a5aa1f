"""The scoring, on planted cases with and without the effect; and the study on the real files."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from spatialmw.audit.settings import AuditStudy
from spatialmw.audit.steps.record.commutes import score_flows
from spatialmw.audit.steps.record.responses import CITY, Outcomes, own_wage_forecasts, teen_pay
from spatialmw.audit.steps.record.scores import against, errors, mean_change
from spatialmw.audit.steps.record.wages import NEW, OLD, past_growth, score_shares, score_tenth
from spatialmw.border import elasticities, simulate_outcomes
from spatialmw.config.files import TableFile
from spatialmw.config.workers import WorkerSource
from spatialmw.errors import InputError
from spatialmw.impact.steps.published import ComparisonSettings
from tests.pipeline.runs import copy_project, snakemake

STATES = {"01": "AL", "13": "GA", "28": "MS", "45": "SC", "47": "TN", "48": "TX"}
GROWTH = 0.08


def saved(path, frame):
    pd.DataFrame(frame).to_csv(path, index=False)
    return TableFile(path=path)


def case_of(folder, workers):
    law = saved(folder / "law.csv", {"state": list(STATES), "date": "2010-01-01", "minimum_wage": 7.25})
    source = WorkerSource(path=saved(folder / "workers.csv", workers).path)
    return ComparisonSettings(state_minimum_wage=(law,)).case(source)


def verdicts(planted, pay=0.2):
    panel, neighbors = simulate_outcomes(1, pay_response=[pay], own_wage_elasticity=planted, side=6, years=8)
    outcomes = Outcomes("counties", "planted", panel, elasticities(panel, neighbors))
    forecasts = {"right": [-1.0], "wrong": [1.0, 0.5, 2.0]}
    scores = pd.concat(outcomes.score("own_wage", "jobs", forecasts, dict.fromkeys(forecasts, CITY)))
    assert scores["test"].unique().tolist() == ["jobs_counties", "jobs_county_pairs"]
    assert scores.loc["wrong", ["forecast_lower", "forecast_upper"]].to_numpy().tolist() == [[0.5, 2.0]] * 2
    return scores.groupby("method")["verdict"].agg(set).to_dict()


def test_a_forecast_of_job_losses_hits_only_where_they_were_planted():
    assert verdicts(-1.0) == {"right": {"hit"}, "wrong": {"miss"}, "no_change": {"miss"}}
    assert verdicts(0.0) == {"right": {"miss"}, "wrong": {"miss"}, "no_change": {"hit"}}


def test_there_is_no_verdict_without_a_rise_in_pay_or_an_interval():
    assert set.union(*verdicts(-1.0, pay=0.0).values()) == {"inconclusive"}
    assert set(against({"any": 1.0}, 1.0, np.nan, np.nan)["verdict"]) == {"inconclusive"}


def test_the_interval_is_students_over_the_clusters_means():
    means = np.random.default_rng(0).normal(1, 1, 12)
    outcome = pd.Series(np.repeat(means, 5))
    row = mean_change(outcome, pd.DataFrame({"half": outcome / 2}), outcome.index // 5).loc["half"]
    assert [row["lower"], row["upper"]] == pytest.approx(stats.ttest_1samp(means, 0).confidence_interval())
    assert [row["forecast"], row["outcome"]] == pytest.approx([means.mean() / 2, means.mean()])


def test_only_an_informed_forecast_beats_no_change():
    signal, noise, luck = np.random.default_rng(0).normal(0, 1, (3, 400))
    outcome, forecasts = pd.Series(signal + luck), pd.DataFrame({"informed": signal, "noise": noise, "none": 0.0})
    found = errors(outcome, forecasts, outcome.index // 10)
    assert found["beats_no_change"].dropna().to_dict() == {"informed": "yes", "noise": "no", "none": "no"}
    assert found.loc["informed", "root_mean_square_error"] == pytest.approx(np.sqrt(np.mean(luck**2)))
    assert found.loc["no_change", "mean_absolute_error"] == pytest.approx(np.abs(signal + luck).mean())


def wage_at(quantile, state, years):
    """Lognormal, and `years` after July 2023."""
    return np.exp(3 + int(state) / 200 + 0.3 * stats.norm.ppf(quantile)) * (1 + GROWTH) ** years


@pytest.fixture(scope="module")
def growing(tmp_path_factory):
    quantiles = (np.arange(400) + 0.5) / 400
    frames = [
        pd.DataFrame({"state": state, "year": year, "weight": 1, "wage": wage_at(quantiles, state, year - 2023)})
        for state in STATES
        for year in (2022, 2023)
    ]
    return case_of(tmp_path_factory.mktemp("survey"), pd.concat(frames))


def later_shares(years):
    rows = [
        (postal, limit, dates, stats.norm.cdf(np.log(limit / wage_at(0.5, state, since)) / 0.3))
        for state, postal in STATES.items()
        for limit in (15, 20, 25)
        for dates, since in ((OLD, 0), (NEW, years))
    ]
    return pd.DataFrame(rows, columns=["state_abb", "low_wage_threshold", "dates", "low_wage_share"])


@pytest.mark.parametrize(("pace", "beats"), [(1, "yes"), (0.05, "no")])
def test_low_pay_is_foretold_only_if_wages_go_on_growing(growing, tmp_path, pace, beats):
    growth = past_growth(growing.workforce.survey)
    assert growth == pytest.approx(GROWTH)
    rows = [(state, 2023 + on, wage_at(0.1, state, on * pace)) for state in STATES for on in (0, 1)]
    tenths = pd.DataFrame(rows, columns=["state_fips", "year", "p10_hourly_wage"])
    for score, table in ((score_shares, later_shares(1.5 * pace)), (score_tenth, tenths)):
        found, notes = score(growing, saved(tmp_path / "later.csv", table), growth)
        assert found.loc["impact", "beats_no_change"] == beats
        assert (found.loc["impact", "mean_absolute_error"] < 0.5) == (pace == 1)
        assert not notes


def test_blank_shares_are_counted_and_bad_tables_refused(growing, tmp_path):
    def score(table):
        return score_shares(growing, saved(tmp_path / "later.csv", table), GROWTH)

    table = later_shares(1.5)
    found, notes = score(table.assign(low_wage_share=table["low_wage_share"].where(table.index != 3)))
    assert (set(found["cells"]), notes[0].count) == ({17}, 1)
    with pytest.raises(InputError, match=r"later.csv.*repeats an earlier row"):
        score(pd.concat([table, table[:1]]))
    with pytest.raises(InputError, match=f"later.csv needs two or more states .* {NEW}"):
        score(table[table["dates"] == OLD])


def test_teenagers_pay_follows_the_minimum_as_far_as_they_are_paid_it(tmp_path):
    workers = {"state": "01", "year": 2014, "weight": [1, 3, 9], "age": [17, 19, 20], "wage": [7.25, 20, 7.25]}
    assert teen_pay(case_of(tmp_path, workers), np.log(1.3)) == pytest.approx(0.25)


def test_the_earlier_forecast_sees_no_later_study(tmp_path):
    studies = {"study_id": list("abcdefg"), "owe_b": [-1, -2, -3, 4, 5, 6, 9], "year": [1990, 1991, 2000, *[2001] * 4]}
    file = saved(tmp_path / "owe.csv", studies | {"country": [*["US"] * 6, "UK"], "published": 1, "teens": 1})
    forecasts, standings = own_wage_forecasts(file, 2001, "teens")
    assert {name: own[0] for name, own in forecasts.items()} == {"impact": 1.5, "impact_earlier": -2}
    assert {name: own.out_of_sample for name, own in standings.items()} == {"impact": "no", "impact_earlier": "yes"}
    assert standings["impact"].shared_data.startswith("3 of its 6 studies")


@pytest.mark.parametrize("grows", [True, False])
def test_flows_are_foretold_only_where_they_move_with_their_ends(grows):
    rng, ids = np.random.default_rng(0), [f"49{number:03d}" for number in range(12)]
    locations = pd.DataFrame({"id": ids, "lat": 40 + rng.random(12) / 3, "lon": -111 - rng.random(12) / 3})
    first, home = rng.uniform(50, 150, (12, 12)) + 600 * np.eye(12), np.eye(12)
    # Without growth, 120 of each town's workers stop working in it, and every total stays.
    later = first * np.outer(*rng.uniform(0.5, 2, (2, 12))) if grows else first + 120 * (np.roll(home, 1, 0) - home)
    pairs = pd.MultiIndex.from_product([ids, ids], names=["residence", "workplace"]).to_frame(index=False)
    years = {2011: first, 2012: first, 2019: later}
    flows = pd.concat([pairs.assign(year=year, group="low", workers=own.ravel()) for year, own in years.items()])
    (found,) = score_flows(flows.reset_index(drop=True), locations, [2012, 2019])
    away = [1 - np.diag(own) / own.sum(axis=1) for own in (later, first)]
    outcome = 100 * np.average(away[0] - away[1], weights=first.sum(axis=1))
    still = np.sqrt(np.mean((later - first) ** 2))
    for row in found.loc[["observed", "pooled"]].itertuples():
        assert row.outcome == pytest.approx(outcome)
        assert [row.forecast, row.root_mean_square_error] == pytest.approx(
            [outcome, 0] if grows else [0, still], abs=1e-3
        )
        assert row.verdict == ("hit" if grows else "miss")


def test_an_audit_must_audit_something():
    with pytest.raises(ValueError, match="Add `experiments` or `track_record`"):
        AuditStudy()


@pytest.mark.slow
def test_the_study_on_the_real_files(root, tmp_path, real_data):
    folder = copy_project(root, tmp_path)
    run = snakemake(folder, "--configfile", "config/track_record.yaml", "--config", f"data_dir={real_data}")
    assert run.returncode == 0, run.stdout
    check_the_real_record(folder / "results/track_record")


def check_the_real_record(results):
    assert (results / "track_record.csv").read_bytes() == (results / "audit/track_record.csv").read_bytes()
    record = pd.read_csv(results / "track_record.csv")
    assert list(record)[:6] == ["test", "method", "forecast", "outcome", "lower", "upper"]
    assert record.iloc[:, :7].notna().all(axis=None)
    assert record["outcome"].between(record["lower"], record["upper"]).all()
    record = record.set_index(["method", "test"])
    impact, city = record.loc["impact"], record.loc["city"]
    outcomes = {"restaurant_jobs_states": 0.216, "teen_jobs_counties": -0.191, "restaurant_pay_states": 0.199}
    assert impact.loc[list(outcomes), "outcome"].to_dict() == pytest.approx(outcomes, abs=0.001)
    assert impact.loc["restaurant_jobs_states", "forecast"] == pytest.approx(-0.11, abs=0.005)
    assert city.loc["restaurant_jobs_states", "forecast"] < -1
    assert set(city["verdict"]) == {"miss", "inconclusive"}
    assert impact.loc["low_pay_shares", ["verdict", "beats_no_change"]].tolist() == ["miss", "no"]
    # The errors that the impact and city parts find with their own code.
    shares = record["mean_absolute_error"].xs("low_pay_shares", level="test")
    assert shares[["impact_default", "old_survey"]].tolist() == pytest.approx([2.2, 2.9], abs=0.05)
    flows = record["root_mean_square_error"].xs("commuting_low_2012_2019", level="test")
    assert flows.tolist() == pytest.approx([4.00, 4.42, 3.87, 7.91], abs=0.01)
    assert "`city`" not in (page := (results / "report.html").read_text(encoding="utf-8"))
    assert "a forecast of no effect hits" in page
