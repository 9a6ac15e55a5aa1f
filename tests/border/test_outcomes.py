import numpy as np
import pandas as pd
import pytest
import yaml
from pydantic import ValidationError

from benchmarks.border_coverage import summarise
from benchmarks.border_outcomes import outcome_draws
from spatialmw import InputError
from spatialmw.border import Panel, elasticities, estimate_panel, simulate_outcomes, staggered_event_study
from spatialmw.border.report.outcomes import outcome_sections
from spatialmw.border.settings import BorderInputs, BorderStudy
from spatialmw.config.agencies import NEWER_MINIMUMS, STATE_MINIMUMS
from spatialmw.data.results import publish
from spatialmw.report.document import Figure
from spatialmw.report.figures import render


@pytest.fixture(scope="module")
def world():
    panel, neighbors = simulate_outcomes(1, (0.1, 0.1), side=4, years=7)
    return panel.sample(frac=0.93, random_state=0), neighbors


def test_pairs_are_a_regression_on_differences_across_the_border(world):
    panel, neighbors = world
    logs = np.log(panel.set_index(["place", "year"]))
    crossing = [(a, b) for a, b in neighbors.to_numpy() if a[:2] != b[:2]]
    gaps = pd.concat([(gap := (logs.loc[a] - logs.loc[b]).dropna()) - gap.mean() for a, b in crossing])
    pay, jobs = (gaps[name] @ gaps["minimum_wage"] / (gaps["minimum_wage"] ** 2).sum() for name in ("pay", "jobs"))
    both_ways = pd.concat([neighbors, neighbors.set_axis(["neighbor", "county"], axis=1)])
    pairs = elasticities(panel, both_ways).query("design == 'pairs'")
    np.testing.assert_allclose(pairs["estimate"], [pay, jobs, jobs / pay], rtol=1e-7)
    assert set(pairs["pairs"]) == {len(crossing)}


def test_the_event_study_equals_a_loop_over_years_with_clean_controls(world):
    panel = world[0]
    study = staggered_event_study(panel, before=3, after=2)
    raised = panel[panel["minimum_wage"] > 7.25]
    assert study.rises.to_dict() == raised.groupby(raised["place"].str[:2])["year"].min().to_dict()
    assert list(study.path["years_since"].unique()) == [-3, -2, 0, 1, 2]
    for row in study.path.itertuples():
        wide = np.log(panel.pivot(index="place", columns="year", values=row.outcome))
        first, gaps, weights = study.rises.reindex(wide.index.str[:2]).fillna(np.inf).to_numpy(), [], []
        for year in (year for year in wide if year - 1 in wide and year + row.years_since in wide):
            change = wide[year + row.years_since] - wide[year - 1]
            rose, waited = change[first == year].dropna(), change[first > year + max(row.years_since, 0)].dropna()
            if len(rose) and len(waited):
                gaps.append(rose.mean() - waited.mean())
                weights.append(len(rose) * len(waited) / (len(rose) + len(waited)))
        assert row.estimate == pytest.approx(np.average(gaps, weights=weights), abs=1e-9)
    last = study.path.query("years_since == 2").set_index("outcome")["estimate"]
    ratios = [last["pay"] / last["minimum_wage"], last["jobs"] / last["minimum_wage"], last["jobs"] / last["pay"]]
    np.testing.assert_allclose(study.elasticities["estimate"], ratios, rtol=1e-7)


@pytest.mark.slow
def test_planted_effects_are_recovered_and_two_way_effects_miss_one_that_grows():
    summary = summarise(outcome_draws(range(10)))
    error = (summary["estimate"] - summary["truth"]).abs() / summary["error_of_mean"]
    assert error["growing, two_way, jobs"] > 5
    sound = summary.index.drop("growing, two_way, jobs")
    assert error[sound].max() < 3.5
    assert summary.loc[sound, "jackknife_covered"].mean() > 0.85


def test_a_federal_rise_is_no_event_and_identifies_nothing(world, tmp_path):
    panel = world[0].assign(minimum_wage=np.where(world[0]["year"] > 2010, 7.25, 5.15))
    panel.to_csv(tmp_path / "own.csv", index=False)
    tables, notes = estimate_panel(Panel(table=[tmp_path / "own.csv"]), BorderInputs())
    assert tables["estimates"]["estimate"].isna().all()
    assert any("no event study" in note.text for note in notes)
    publish(tmp_path / "own/results.json", tables, notes, False)
    assert (
        "No elasticity is identified: the minimum wage moves alike"
        in outcome_sections(tmp_path, {"own": None})[0].blocks[0].text
    )


def test_a_quarterly_table_with_a_control_and_weights_reaches_its_report(world, tmp_path):
    panel = world[0].merge(pd.Series([1, 2], name="qtr"), how="cross").iloc[1:]
    panel = panel.assign(people=np.random.default_rng(0).normal(size=len(panel)))
    panel.assign(jobs=panel["jobs"] * np.exp(panel["people"])).to_csv(tmp_path / "own.csv", index=False)
    tables, notes = estimate_panel(
        Panel(table=[tmp_path / "own.csv"], controls="people", weighted=True), BorderInputs()
    )
    weights = tables["panel"].groupby("place")["jobs"].transform("mean").to_numpy()
    direct = elasticities(panel.rename(columns={"qtr": "quarter"}).assign(w=weights), None, ["people"], "w")
    np.testing.assert_allclose(tables["estimates"]["estimate"][:3], direct["estimate"], rtol=1e-6)
    assert [note.count for note in notes if note.unit == "place-years"] == [1]
    publish(tmp_path / "own/results.json", tables, notes, False)
    blocks = [block for section in outcome_sections(tmp_path, {"own": None}) for block in section.blocks]
    assert len([render(block, {"png"}, False) for block in blocks if isinstance(block, Figure)]) == 2


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("01001,2010,5,7\n1001,2010,5,7", "row 3: place 01001, year 2010 repeats row 2"),
        ("01001,2010,5,7\n01000,2010,5,7", "row 3: a whole state is listed among its own counties"),
        ("Leeds,2010,5,7", "row 2: place 'Leeds' is no state"),
        ("AL,2010,5,0", "row 2: minimum_wage is blank or zero"),
    ],
)
def test_a_bad_table_is_refused(tmp_path, rows, message):
    (tmp_path / "own.csv").write_text(f"place,year,jobs,minimum_wage\n{rows}\n")
    with pytest.raises(InputError, match=message):
        estimate_panel(Panel(table=[tmp_path / "own.csv"]), BorderInputs())


@pytest.mark.parametrize(
    ("panel", "message"),
    [({}, "exactly one of"), ({"qcew": "a"}, "NAICS code"), ({"table": "a", "industry": "72"}, "applies only to")],
)
def test_incoherent_settings_are_refused(panel, message):
    with pytest.raises(ValidationError, match=message):
        Panel(**panel)


@pytest.mark.slow
def test_restaurants_and_teenagers(root, real_data):
    study = BorderStudy(**yaml.safe_load((root / "config/restaurants.yaml").read_text())["border"])
    inputs = BorderInputs(state_minimum_wage=(STATE_MINIMUMS, *NEWER_MINIMUMS)).under(real_data)
    found = {
        name: estimate_panel(panel.under(real_data), inputs)[0]["estimates"] for name, panel in study.panels.items()
    }
    found = pd.concat({name: rows.set_index(["design", "outcome"]) for name, rows in found.items()}).sort_index()
    expected = {
        ("states", "two_way", "pay"): (0.199, 0.035, 0.001),
        ("states", "two_way", "jobs"): (0.043, 0.061, 0.001),
        ("states", "two_way", "own_wage"): (0.216, 0.33, 0.001),
        ("teens", "two_way", "jobs"): (-0.19, 0.10, 0.005),
    }
    for key, (*figures, within) in expected.items():
        assert found.loc[key, ["estimate", "std_error"]].tolist() == pytest.approx(figures, abs=within)
    counties = found.loc["counties"].drop("own_wage", level="outcome")
    assert counties["estimate"].tolist() == pytest.approx([0.05, 0.07, -0.01, 0.22], abs=0.01)
    assert 680 < counties["pairs"].max() < 750
