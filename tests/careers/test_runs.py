import json
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import yaml
from click.testing import CliRunner

import spatialmw
from spatialmw.careers.model.economy import FAMILIES
from spatialmw.careers.report.sections import sections
from spatialmw.careers.settings import Search, Variable
from spatialmw.careers.steps.descriptives import describe_wages
from spatialmw.careers.steps.estimation import estimate_group
from spatialmw.cli import main
from spatialmw.config.report import ReportSettings
from spatialmw.config.study import load_study
from spatialmw.errors import ConvergenceError, InputError
from tests.pipeline.runs import planned, snakemake

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("careers")]
FIXED = [name for name in FAMILIES if name not in ("intercept", "low_share")]
STUDY = {
    "demo": {"seed": 3},
    "careers": {
        "histories": "careers/histories.csv",
        "price_index": {"prices": "p.csv", "shares": "s.csv", "base_city": "small_1", "base_year": 1980},
        "demo_workers": 150,
        "estimate": {"college": {"start": "college", "parameters": {"low_share": 0.3}, "fixed": FIXED}},
        "counterfactuals": {"careers": 1000, "draws": 20, "careers_per_draw": 500},
        "replicate": {"careers": 1000},
    },
}


@pytest.fixture(scope="module")
def project(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("careers")
    for name in ("src", "scripts", "workflow", "config", "Snakefile"):  # links, to share the compiled kernels
        (folder / name).symlink_to(root / name)
    (folder / "study.yaml").write_text(yaml.safe_dump(STUDY))
    run = snakemake(folder, "--configfile", "study.yaml")
    assert run.returncode == 0, run.stdout
    return folder


def test_the_workflow_goes_from_files_to_a_report(project):
    results = project / "results/study"
    parameters = pd.read_csv(results / "careers/groups/college/parameters.csv").query("status != 'fixed'")
    assert len(parameters) == 9
    assert ((parameters["estimate"] - parameters["truth"]).abs() < 3 * parameters["std_error"]).all()
    assert (parameters["data"] == "simulated").all()
    estimate = json.loads((results / "careers/groups/college/estimate.json").read_text())
    assert estimate["parameters"]["log_price"] == pytest.approx([0, 0.06, 0.18], abs=0.02)
    beside = pd.read_csv(results / "careers/versus_published.csv")
    assert list(beside)[:5] == ["table", "item", "published", "ours", "used_to_set"]
    assert beside["used_to_set"].count() == 7
    page = (results / "report.html").read_text()
    assert "of the 9 estimates lie within two standard errors" in page
    assert "Held at their starting values" in page
    ability = pd.read_csv(results / "careers/groups/college/ability.csv").set_index(["specification", "term"])
    assert ability.loc[(5, "high_type"), "lower"] > 0.3  # the types' intercepts are 0.36 or more apart
    assert abs(ability.loc[(5, "test_score"), "estimate"]) < 0.06


def test_more_draws_do_not_repeat_the_estimation(project):
    jobs = planned(project, "--configfile", "study.yaml", "--config", "careers={counterfactuals: {draws: 30}}")
    assert {name for name in jobs if "careers" in name} == {"decompose_careers"}


def test_a_failed_estimation_leaves_a_checkpoint_and_no_result(project, tmp_path):
    (tmp_path / "histories.parquet").symlink_to(project / "results/study/careers/histories.parquet")
    search, said = Search(**STUDY["careers"]["estimate"]["college"]), []
    with pytest.raises(ConvergenceError):
        estimate_group(tmp_path, "college", search.model_copy(update={"max_iterations": 1}), "college", said.append)
    assert [file.name for file in (tmp_path / "groups/college").iterdir()] == ["checkpoint.json"]
    estimate_group(tmp_path, "college", search, "college", said.append)
    assert "college: resuming from iteration 1" in said
    name = "groups/college/parameters.csv"
    assert (tmp_path / name).read_text() == (project / "results/study/careers" / name).read_text()
    assert not (tmp_path / "groups/college/checkpoint.json").exists()
    with pytest.raises(InputError, match="nobody is in this group"):
        estimate_group(tmp_path, "high_school", search, None, said.append)


def test_the_solve_command_keeps_the_contract(root, tmp_path):
    config = root / "config/scenarios/careers_equal_returns.yaml"
    run = CliRunner().invoke(main, ["solve", "--config", str(config), "--out", str(tmp_path)])
    assert run.exit_code == 0, run.output
    changes, summary = pd.read_csv(tmp_path / "changes.csv"), json.loads((tmp_path / "summary.json").read_text())
    assert list(changes) == ["id", "group", "variable", "baseline", "counterfactual", "data"]
    everyone = changes.query("group == 'all'").set_index(["variable", "id"])[["baseline", "counterfactual"]]
    assert everyone.loc["real_premium", "large"].tolist() == pytest.approx([0.09, -0.09], abs=0.025)  # Table 9
    assert everyone.loc["employment"].sum().tolist() == pytest.approx([1, 1])
    assert summary["converged"]
    assert summary["residual"] <= 1e-10
    assert set(summary["welfare"]) == {"all", "low", "high"}
    assert "unemployment_sd is not the printed value" in (tmp_path / "report.html").read_text()


def test_without_a_shock_nothing_changes():
    solution = spatialmw.solve({"model": "careers", "preset": "high_school", "careers": 500, "mobility": "restricted"})
    assert solution.changes["baseline"].equals(solution.changes["counterfactual"])
    assert set(solution.summary["welfare"].values()) == {1}
    assert set(Variable.__args__) == set(FAMILIES)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"parameters": {"layof": 0.1}}, "Did you mean 'layoff'"),
        ({"parameters": {"layoff": "high"}}, "layoff must be a number or"),
        ({"shocks": [{"variable": "moving_cost", "where": "large", "percent": 5}]}, "Remove `where`"),
        ({"shocks": [{"variable": "benefit", "percent": 5}]}, "is in logs"),
        ({"shocks": [{"variable": "job_offers", "percent": 400}]}, "above one"),
    ],
    ids=["key", "value", "where", "logs", "range"],
)
def test_a_bad_scenario_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        spatialmw.solve({"model": "careers", "preset": "college", **keys})


def test_the_public_samples_show_the_papers_pattern(root, real_data, tmp_path):
    samples = load_study([root / "config/city_size_wages.yaml"], {}).careers.wage_samples
    premia = {}
    for name, sample in samples.items():
        describe_wages(sample.under(real_data), tmp_path / "wage_samples" / name, simulated=False)
        premia[name] = pd.read_csv(tmp_path / "wage_samples" / name / "wage_premia.csv").query("group == 'all'")
    census = premia["census_2000"].query("specification == 'no controls'")
    assert census["estimate"].tolist() == pytest.approx([0.20, 0.30], abs=0.05)  # Table 2, on another survey
    women = pd.read_csv(real_data / "nls/nlswork.csv.gz").dropna(subset=["not_smsa", "grade", "age"])
    means = women.groupby("not_smsa")["ln_wage"].mean()
    assert premia["young_women"]["estimate"].iloc[0] == pytest.approx(means[0] - means[1])
    assert (np.diff(premia["young_women"]["estimate"]) < 0).all()  # controls, then person effects, each shrink it
    settings = {"groups": [], "histories": False, "wage_samples": list(samples), "replicate": False}
    assert "2000 Census" in sections(tmp_path, settings, ReportSettings())[0].blocks[0].text


KERNELS = """
import hashlib
from spatialmw.careers import preset, simulate, solve
from spatialmw.careers.model.likelihood import Likelihood
economy = preset("college")
print(hashlib.sha256(Likelihood(simulate(solve(economy), 200, observed=0.5))(economy).tobytes()).hexdigest())
"""


def test_kernels_give_the_same_bytes_fresh_and_from_their_cache(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    fresh, cached = (subprocess.check_output([sys.executable, "-c", KERNELS], env=environment) for _ in range(2))
    assert any(tmp_path.iterdir())
    assert fresh == cached
