import numpy as np
import pandas as pd
import pytest

from spatialmw.careers import build_panel, check_histories, preset, simulate, solve
from spatialmw.careers.demo import simulate_survey
from spatialmw.careers.model import describe
from spatialmw.careers.model.prices import deflate, price_index
from spatialmw.careers.settings import Sources
from spatialmw.careers.steps.descriptives import load_histories
from spatialmw.errors import InputError

pytestmark = pytest.mark.xdist_group("careers")
TABLE = """person,year,quarter,job,city,size,unemployed_weeks,wage,schooling,age
ann,1990,1,a,Ames,small,,10,12,20
ann,1990,2,a,Ames,small,,,12,20
ann,1991,1,b,Boston,large,22,12.5,12,21
bo,1990,1,a,Tulsa,Medium,,9,16,23
bo,1990,2,b,Tulsa,medium,0,,16,23
bo,1990,3,c,Ames,small,0,11,16,23
"""


def load(tmp_path, text):
    (tmp_path / "jobs.csv").write_text(text)
    return load_histories(Sources(histories=tmp_path / "jobs.csv"))


def test_a_table_in_any_order_becomes_events_months_and_log_cents(tmp_path):
    header, *lines = TABLE.splitlines()
    histories, _ = load(tmp_path, "\n".join([header, *lines[::-1]]))
    panel, _ = build_panel(histories)
    assert panel.rows[:, :3, :3].tolist() == [[[0, 0, 0], [0, 0, 0], [2, 4, 5]], [[1, 0, 0], [1, 1, 0], [0, 2, 0]]]
    np.testing.assert_allclose(np.exp(panel.wages[0, :4]), [1000, np.nan, 1250, np.nan])
    assert histories["group"].unique().tolist() == ["high_school", "college"]
    rates = panel.mobility().set_index("item")["value"]
    assert rates[["job changes", "moves", "months unemployed in small", "small to large"]].tolist() == [75, 50, 5, 50]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("bo,1990,2,b", "bo,1990,1,b", "row 6: person bo has overlapping jobs: row 5 is also in 1990 quarter 1"),
        ("3,c,Ames", "3,a,Ames", r"row 7: person bo has overlapping jobs: job a goes on after job b \(row 6\)"),
        ("3,c,Ames", "3,b,Ames", r"row 7: person bo moves from Tulsa \(row 6\) to Ames without a job change"),
        ("Boston,large", "Boston,", "row 4: person ann has no size class"),
        ("Boston,large", "Boston,larg", "row 4: person ann has the size class 'larg'. Did you mean 'large'"),
        ("c,Ames,small", "c,Ames,large", "row 7: person bo is in Ames, which is large here and small in row 2"),
        ("small,,,12", "small,3,,12", "row 3: person ann was unemployed without leaving job a"),
        ("large,22", "large,220", "row 4: person ann was unemployed for 220 weeks, more than have passed"),
    ],
    ids=["same quarter", "interleaved", "move", "no size", "bad size", "two sizes", "recall", "long spell"],
)
def test_an_impossible_history_is_reported_by_person_and_row(tmp_path, old, new, message):
    with pytest.raises(InputError, match=rf"jobs\.csv, {message}"):
        load(tmp_path, TABLE.replace(old, new))


def test_work_without_rows_is_left_out_of_the_model_and_counted(tmp_path):
    histories, _ = load(tmp_path, TABLE)
    panel, notes = build_panel(histories.assign(experience=[0.25, 0.5, 3, 5, 5.25, 5.5]))
    assert (panel.people.tolist(), panel.lengths.tolist(), notes[0].count) == (["ann"], [2], 4)


def test_the_price_index_is_cobb_douglas():
    prices = [
        ("a", 1, "rent", 100),
        ("b", 2, "rent", 400),
        ("a", 2, "rent", 200),
        ("", 1, "food", 1),
        ("", 2, "food", 3),
    ]
    prices = pd.DataFrame(prices, columns=["city", "year", "good", "price"])
    shares = pd.DataFrame({"year": 2, "good": ["rent", "food"], "share": [0.25, 0.75]})
    places = pd.DataFrame({"city": ["b", "a"], "year": 2, "wage": 10.0})
    assert price_index(places, prices, shares, "a", 1)[0] == pytest.approx([4**0.25 * 3**0.75, 2**0.25 * 3**0.75])
    deflated, _ = deflate(places, prices, shares, "a", 1)
    assert deflated.loc[0, ["wage", "price_index"]].tolist() == pytest.approx([10 / 2**0.25 / 3**0.75, 2**0.25])
    with pytest.raises(InputError, match="rent has no price in c in 2"):
        price_index(places.assign(city="c"), prices, shares, "a", 1)
    with pytest.raises(InputError, match="budget shares of 1 sum to 0"):
        price_index(places.assign(year=1), prices, shares, "a", 1)


@pytest.fixture(scope="module")
def survey():
    tables = simulate_survey(preset("college"), 300, seed=1)
    return check_histories(deflate(tables["histories"], tables["prices"], tables["shares"], "small_1", 1980)[0])[0]


def test_a_simulated_survey_comes_back_as_the_panel_that_made_it(survey):
    made, (read, _) = simulate(solve(preset("college")), 300, 1, observed=0.25), build_panel(survey)
    np.testing.assert_array_equal(read.rows[:, :, :3], made.rows[:, :, :3])
    np.testing.assert_allclose(read.wages, made.wages, atol=0.005)  # pay is rounded to the cent


def test_wage_premia_recover_planted_ones_only_with_the_right_controls(survey):
    entered_large = survey.groupby("person")["size"].transform("first") == "large"
    planted = survey["size"].map({"small": 0, "medium": 0.1, "large": 0.2}) + 0.03 * survey["experience"]
    premia = describe.wage_premia(survey.assign(log_wage=planted + 0.5 * entered_large))
    large = premia.query("term == 'large'").set_index("specification")
    assert large["estimate"]["person effects"] == pytest.approx(0.2, abs=1e-6)
    assert large["estimate"]["controls"] > 0.4
    assert (large["clusters"] == 45).all()


def test_wage_growth_recovers_planted_returns_and_adds_up(survey):
    step = survey["size"].map({"small": 0.02, "medium": 0.04, "large": 0.06}) / 4
    step += survey["event"].map({0: 0, 1: 0.1, 2: 0.2, 3: -0.05, 4: 0.03})
    sample = describe.first_fifteen_years(survey.assign(wage=1.0, log_wage=step.groupby(survey["person"]).cumsum()))
    fit = describe.growth_regression(sample)[0].set_index("term")["estimate"]
    terms = ["experience small", "experience large", "experience^2", "job_to_job_move large", "via_unemployment small"]
    assert fit[terms].tolist() == pytest.approx([0.02, 0.06, 0, 0.2, -0.05], abs=1e-8)
    assert "intercept" not in fit
    growth = describe.growth_by_source(sample).set_index(["measure", "size"])
    time = sample["size"].value_counts(normalize=True)
    lived = sample.groupby("person")["log_wage"].agg(lambda wages: wages.iloc[-1] - wages.iloc[0]).mean()
    assert (growth.loc["growth", "total"] * time).sum() == pytest.approx(lived)
    assert growth.loc["share of gap"].drop(columns="total").sum(axis=1).tolist() == pytest.approx([1, 1])


def test_turnover_and_the_fifteen_year_cut_on_a_worked_example():
    quarter = np.arange(1, 65)
    mover = pd.DataFrame(
        {"person": "mover", "experience": quarter / 4, "year": 1980 + quarter // 4, "quarter": quarter % 4}
    )
    mover["size"] = np.where(quarter <= 31, "small", "large")
    mover["event"] = np.select([quarter == 5, quarter == 8, quarter == 32], [1, 1, 4], 0)
    mover["unemployed_weeks"] = 10 * (quarter == 32)
    mover["wage"] = mover["experience"].where(np.isin(quarter, [1, 10, 58, 62]))  # 58 and 62 are equally near to 60
    short = mover[:40].assign(person="short")
    sample = describe.first_fifteen_years(pd.concat([mover, short], ignore_index=True))
    assert len(sample) == 62
    table = describe.turnover(sample).set_index("size")
    assert table.loc["small", ["job_to_job", "share_at_entry", "to_large"]].tolist() == pytest.approx([4, 1, 1])
    assert table.loc["large", ["via_unemployment_move", "weeks_via_unemployment_move"]].tolist() == pytest.approx(
        [2, 20]
    )
    growth = describe.growth_by_source(sample.assign(log_wage=sample["wage"]))
    assert growth["unknown"][0] == pytest.approx(2 * (2.5 - 0.25))  # two job changes between wages
