import json

import pandas as pd
import pytest

from spatialmw.border.steps.published import PRINTED
from tests.pipeline.runs import copy_project, planned, snakemake

pytestmark = pytest.mark.slow


@pytest.fixture
def project(root, tmp_path):
    return copy_project(root, tmp_path)


def test_the_demo_recovers_its_elasticity_and_a_new_band_repeats_no_aggregation(root, project):
    config = project / "config/borders.yaml"
    config.write_text((root / "tests/border/demo.yaml").read_text() + "  compare_with_paper: nine_states\n")
    run = snakemake(project, "--configfile", config)
    assert run.returncode == 0, run.stdout
    results = project / "results/borders"
    truth = pd.read_csv(results / "tables/border_nine_states_versus_truth.csv")
    assert len(truth) == 7
    assert (truth["estimate"] - truth["truth"]).abs().max() < 0.1
    estimates = pd.read_csv(results / "border/nine_states/estimates.csv")
    assert estimates["estimate"].notna().all()
    assert set(estimates["data"]) == {"simulated"}
    published = pd.read_csv(results / "border/versus_published.csv")
    assert published["ours"].notna().all()
    assert published["table"].nunique() == len(PRINTED)
    assert len(list(results.glob("figures/border_*"))) == 6

    config.write_text(config.read_text().replace("[7, 22,", "[7, 15, 22,"))
    assert not {"locate_border_blocks", "aggregate_border_flows"} & set(planned(project, "--configfile", config))


def test_the_national_study_plans_without_data_and_a_missing_aux_file_is_named(project):
    jobs = planned(project, "--configfile", "config/us_border.yaml")
    assert (jobs["aggregate_border_flows"], jobs["compare_border_paper"]) == (48, 1)

    folder = project / "data/raw/lodes/LODES7"
    folder.mkdir(parents=True)
    (folder / "ri_od_main_JT00_2019.csv.gz").touch()
    study = {"samples": {"one": {"lodes": {"states": "ri", "years": 2019}, "band_km": "none"}}}
    (project / "one.yaml").write_text(json.dumps({"border": study}))
    run = snakemake(project, "--configfile", "one.yaml")
    assert run.returncode == 1
    assert "ri_od_aux_JT00_2019.csv.gz: not found" in run.stdout
    assert "ri_od_main" not in run.stdout


def test_the_northeast(project, real_data):
    run = snakemake(project, "--configfile", "config/northeast_border.yaml", "--config", f"data_dir={real_data}")
    assert run.returncode == 0, run.stdout
    results = project / "results/northeast_border"
    cached = list(results.glob("border/*/cache/*.parquet"))
    assert len(cached) == 5
    for path in cached:
        raw = pd.read_csv(real_data / "lodes/LODES7" / path.name.rsplit(".", 2)[0], usecols=["SE01", "SE02", "SE03"])
        sums = pd.read_parquet(path).groupby("kind")[["low", "mid", "high"]].sum()
        assert sums.to_numpy().tolist() == [raw.sum().tolist()] * 3

    crossings = pd.read_csv(results / "tables/border_new_england_crossings.csv", dtype={"band": str})
    low = crossings.pivot(index=["home", "work"], columns="band", values="low")[["5", "11", "22", "44", "none"]]
    assert len(low) == 6
    assert (low.diff(axis=1).fillna(low) > 0).all(axis=None)
    raw = pd.read_csv(real_data / "lodes/LODES7/ri_od_aux_JT00_2019.csv.gz")
    assert low.loc[("MA", "RI"), "none"] == raw.query("h_geocode // 10**13 == 25")["SE01"].sum()

    estimates = pd.read_csv(results / "border/pennsylvania/estimates.csv")
    assert estimates.query("term == 'log_workplace_minimum'")["estimate"].isna().all()
    page = (results / "report.html").read_text()
    assert "is not identified: the workplace minimum wage is $7.25 in every pair and year" in page
    assert "Into Pennsylvania: in effect only 4 states identify the elasticity" in page
    assert "an elasticity of −0.37" in page[: page.index("<img")]
