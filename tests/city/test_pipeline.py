import json

import pandas as pd
import pytest
import yaml

import spatialmw
from tests.pipeline.runs import finished_project, planned, snakemake

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("city_pipeline")]
STUDY = ("--configfile", "config/small.yaml")
SMALL = """
demo: {jobs: 200000}
city:
  lodes: {states: [xa, xb, xc], years: [2018, 2019]}
  inputs:
    state_minimum_wage: minimum_wage/state_changes.csv
    federal_minimum_wage: minimum_wage/federal_changes.csv
    replacement_rates: ui/replacement_rates.csv
  labor: {wages: {mid: 16, high: 38}}
  zones:
    region: {geography: city, places: [9250000]}
  scenarios:
    city: {shocks: [{variable: minimum_wage, where: [9250000], level: 12}]}
    county: {shocks: [{variable: minimum_wage, where: [92003], percent: 5}]}
"""
MEASURED = """
demo: {jobs: 400000}
city:
  lodes: {states: [xa, xb, xc], years: [2016, 2017, 2018, 2019]}
  inputs:
    state_minimum_wage: minimum_wage/state_changes.csv
    federal_minimum_wage: minimum_wage/federal_changes.csv
    replacement_rates: ui/replacement_rates.csv
    commuting_zones: commuting_zones/zones.csv
    microdata: {workers: acs_pums/city_persons.csv.gz, pumas: geocorr/city_pumas.csv}
    separations: qwi/separations.csv
  many_cities: {places: [9250000], counties: [91001], versus_published: true}
"""


@pytest.fixture(scope="module")
def project(root, tmp_path_factory):
    return finished_project(root, tmp_path_factory.mktemp("a project"), SMALL)


def test_the_truth_is_recovered(project):
    table = pd.read_csv(project / "results/small/city/versus_truth.csv").set_index("item")
    assert table.loc["region: ε", "estimate"] == pytest.approx(9, rel=0.01)
    assert len(table) == 13
    assert table["estimate"].to_numpy() == pytest.approx(table["truth"].to_numpy(), rel=0.05, abs=0.03)
    report = (project / "results/small/report.html").read_text()
    assert "Simulated data." in report
    assert "GMM needs low-wage unemployment measured" in report


def test_clean_tables_give_the_same_answer_through_solve(project):
    zone, stored = (project / "results/small/city" / name for name in ("zones/region", "scenarios/county"))
    summary = json.loads((stored / "summary.json").read_text())
    assert summary["shocks"][0]["where"] == ["92003-rest", "9250000"]
    data = {name: zone / f"{name}.parquet" for name in ("flows", "locations", "labor")}
    solution = spatialmw.solve(
        {"model": "city", "data": data, **{key: summary[key] for key in ("parameters", "shocks")}}
    )
    pd.testing.assert_frame_equal(solution.changes, pd.read_csv(stored / "changes.csv").drop(columns="data"))


def test_a_second_run_does_nothing(project):
    assert "Nothing to be done" in snakemake(project, *STUDY).stdout


@pytest.mark.parametrize(
    ("setting", "jobs"),
    [
        ("title=Other", {}),
        ("city={scenarios: {city: {parameters: {bite: 0.5}}}}", {"solve_scenario": 1, "compare_truth": 1}),
        ("city={parameters: {bite: 0.5}}", {"solve_scenario": 2, "compare_truth": 1}),
        (
            "city={lodes: {years: [2017, 2018, 2019]}}",
            {"aggregate_flows": 1, "build_tables": 1, "estimate_epsilon": 1, "invert_economy": 1}
            | {"solve_scenario": 2, "compare_truth": 1},
        ),
    ],
)
def test_a_setting_reruns_only_what_uses_it(project, setting, jobs):
    assert planned(project, *STUDY, "--config", setting) == jobs | {"write_report": 1}


@pytest.mark.parametrize(
    ("module", "jobs"),
    [("report/templates/page.html", {}), ("city/model/decompose.py", {"solve_scenario": 2, "compare_truth": 1})],
)
def test_a_module_reruns_only_what_imports_it(project, module, jobs):
    path = project / "src/spatialmw" / module
    original = path.read_text()
    path.write_text(original + "\n# changed\n")
    try:
        assert planned(project, *STUDY) == jobs | {"write_report": 1}
    finally:
        path.write_text(original)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--configfile", "config/rhode_island.yaml"], "not found. Put them there"),
        (["--config", "data_dri=x"], "unknown key 'data_dri'. Did you mean 'data_dir'?"),
    ],
)
def test_a_bad_study_stops_with_one_line(project, arguments, message):
    run = snakemake(project, *arguments)
    assert run.returncode == 1
    assert message in run.stdout.splitlines()[-1]
    assert "Traceback" not in run.stdout


def test_a_dry_run_needs_no_data(project):
    assert planned(project, "--configfile", "config/rhode_island.yaml")["solve_scenario"] == 4


def test_the_papers_sample_plans_without_data(project):
    assert planned(project, "--configfile", "config/us_cities.yaml")["aggregate_flows"] == 13


def test_many_cities_from_microdata(project):
    (project / "config/measured.yaml").write_text(MEASURED)
    study, results = ("--configfile", "config/measured.yaml"), project / "results/measured"
    run = snakemake(project, *study)
    assert run.returncode == 0, run.stdout
    likelihood, gmm = pd.read_csv(results / "tables/cities_epsilon.csv").itertuples()
    assert likelihood.estimate == pytest.approx(9, rel=0.01)
    assert abs(gmm.estimate - 9) < gmm.std_error < 2
    labor = pd.read_parquet(results / "city/many/zones/91001/labor.parquet")
    assert labor.query("group != 'low'")["wage"].round(6).unique().tolist() == [16, 38]
    matching = pd.read_csv(results / "tables/cities_matching.csv")
    assert matching["separation_rate"].tolist() == pytest.approx([0.2, 0.12, 0.06], rel=1e-3)
    assert pd.read_csv(results / "city/versus_published.csv").set_index("item").loc["counties solved", "ours"] == 2
    again = planned(project, *study, "--config", "city={many_cities: {percents: [1, 5, 10, 20]}}")
    assert again == {"solve_city_rises": 1, "compare_truth": 1, "write_report": 1}


def test_a_zones_tables_as_own_flows_give_the_same_study(project):
    first, second = (project / f"results/{name}/city" for name in ("small", "own"))
    study, zone = yaml.safe_load(SMALL)["city"], first / "zones/region"
    locations = {"path": str(zone / "locations.parquet"), "columns": {"county_fips": "counties"}}
    study["flows"] = {"table": str(zone / "flows_by_year.parquet"), "locations": locations}
    study["flows"]["years"], study["zones"] = study.pop("lodes")["years"], {"region": {}}
    study["scenarios"]["city"]["baseline"] = "pooled"
    study["scenarios"]["city"]["shocks"][0]["where"] = ["9250000"]
    study["scenarios"]["county"]["shocks"][0]["where"] = ["92003"]
    (project / "config/own.yaml").write_text(yaml.safe_dump({"data_dir": "results/small/raw", "city": study}))
    run = snakemake(project, "--configfile", "config/own.yaml")
    assert run.returncode == 0, run.stdout

    def changes(folder, scenario):
        return pd.read_csv(folder / "scenarios" / scenario / "changes.csv")["counterfactual"].to_numpy()

    assert changes(second, "county") == pytest.approx(changes(first, "county"), rel=1e-8)
    assert changes(second, "city") == pytest.approx(changes(first, "city"), rel=0.05)
    assert changes(second, "city") != pytest.approx(changes(first, "city"), rel=1e-6)
    yearly = pd.read_csv(project / "results/own/tables/epsilon_by_year.csv").set_index("year")["estimate"]
    assert yearly.to_dict() == pytest.approx({2018: 9, 2019: 9}, rel=0.02)
    again = planned(project, "--configfile", "config/own.yaml", "--config", "city={pooled_years: 2}")
    assert again == {"solve_scenario": 1, "write_report": 1}


def test_the_zones_share_each_job_up_to_the_fundamentals(project):
    jobs = planned(project, "--configfile", "config/rhode_island.yaml", "--forceall")
    assert {rule: count for rule, count in jobs.items() if count > 1} == {"solve_scenario": 4}


def test_rhode_island(project, real_data):
    run = snakemake(project, "--configfile", "config/rhode_island.yaml", "--config", f"data_dir={real_data}")
    assert run.returncode == 0, run.stdout
    results = project / "results/rhode_island"
    zones = pd.read_csv(results / "tables/zones.csv").set_index("zone")
    assert set(zip(zones["jobs"], zones["low_wage_jobs"], strict=True)) == {(406_052, 90_716)}
    assert zones.loc[["counties_gazetteer", "counties"], "epsilon"].round().tolist() == [11, 13]
    assert zones["largest_job_error"].max() < 1e-8
    # A guard against drift, not a validation: the figure depends on the assumed benefits.
    summary = json.loads((results / "city/scenarios/county_5_percent/summary.json").read_text())
    assert -1.4 < summary["elasticities"]["employment_probability"] < -1.15
    assert summary["parameters"]["bite"] == 1
    assert summary["evidence"]["bites"] == pytest.approx({"cps": 0.21, "border": 0.37}, abs=0.01)
    assert summary["uncertainty"]["epsilon_std_error"] > zones.loc["counties", "std_error"]
    curve = pd.read_csv(results / "tables/city_15_cps_policy_curve.csv").set_index(["acting", "level", "group"])
    jobs = pd.read_csv(results / "tables/city_15_cps_intervals.csv").iloc[0]
    assert jobs["lower"] < curve.loc[("alone", 15, "low"), "jobs_change"] == pytest.approx(jobs["estimate"])
    many = pd.read_csv(results / "tables/cities_zones.csv")
    assert many[["locations", "jobs"]].to_numpy().tolist() == [[7, 406_052]]
    report = (results / "report.html").read_text()
    assert "14.8%" in report
    assert "imulated" not in report
