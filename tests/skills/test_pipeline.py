import html

import numpy as np
import pandas as pd
import pytest

from spatialmw.data.results import Results
from spatialmw.data.storage import read_json
from tests.pipeline.runs import copy_project, planned, snakemake

pytestmark = pytest.mark.slow


def test_the_demo_recovers_what_it_planted_from_microdata_and_rasters(root, tmp_path):
    study = ("--configfile", str(root / "tests/skills/demo.yaml"))
    run = snakemake(copy_project(root, tmp_path), *study)
    assert run.returncode == 0, run.stdout
    folder = tmp_path / "results/demo/skills"
    tables, truth = Results.load(folder).tables, read_json(folder / "truth.json")
    found = tables["elasticities"]
    assert (found["source"] == "estimated").all()
    assert (abs(found["used"] - found["parameter"].map(truth["parameters"])) < 3 * found["iv_error"]).all()
    np.testing.assert_allclose(tables["modes"][["variable", "fixed"]].T, [truth["variable"], truth["fixed"]], atol=0.07)
    checks = tables["instrument_checks"].drop(columns="id").corr()["industry_instrument"].drop("industry_instrument")
    assert len(checks) == 5
    assert checks.abs().max() < 0.2
    assert len(tables["mode_variants"]) == 4
    assert (pd.read_csv(folder / "path.csv")["data"] == "simulated").all()
    jobs = planned(tmp_path, *study, "--config", "skills={path: {up_to: 3}}")
    assert "analyse_skills" in jobs
    assert "prepare_skills" not in jobs


def test_the_american_study_agrees_with_the_paper_in_kind_and_says_what_differs(root, real_data, tmp_path):
    study = ("--configfile", "config/us_skills.yaml", "--config", f"data_dir={real_data}")
    run = snakemake(copy_project(root, tmp_path), *study)
    assert run.returncode == 0, run.stdout
    results = Results.load(tmp_path / "results/us_skills/skills")
    path = results.tables["path"]
    assert (path[["high_welfare", "low_welfare"]].diff()[1:] < 0).all(axis=None)
    assert path["low_welfare"].iloc[-1] < path["high_welfare"].iloc[-1]
    assert path["herfindahl"].is_monotonic_increasing
    assert results.summary["refit_error"] < 1e-9
    beside = pd.read_csv(tmp_path / "results/us_skills/skills/versus_published.csv").set_index("item")
    assert list(beside) == ["table", "published", "ours", "used_to_set"]
    assert beside["used_to_set"].count() == 6
    assert "theta, IV" not in beside.index
    # Only the region's growth is fitted, so these test the model.
    held_out = beside.filter(regex="^(Welfare of the .*-skilled, |Real wage|Skill premium)", axis=0)
    assert len(held_out) == 8
    np.testing.assert_allclose(held_out["ours"], held_out["published"], atol=0.2)
    shares = results.tables["geography_range"]["share"]
    assert shares.max() > 10 * shares.min()
    assert beside.loc["Mean of coast", "ours"] == pytest.approx(533, rel=0.15)
    assert (beside.filter(like="premium on coast", axis=0)["ours"] < 0).tolist() == [True] * 3
    page = html.unescape((tmp_path / "results/us_skills/report.html").read_text())
    for words in ("The data differ from the paper's", "theta takes the published value", "coordinates of another"):
        assert words in page
