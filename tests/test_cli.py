import json
import shutil
import subprocess
import sys

import pandas as pd
import pytest
import yaml
from click.testing import CliRunner

import spatialmw
from spatialmw.cli import main
from spatialmw.data.storage import sha256
from tests.city.slow_solver import solve_slowly
from tests.city.zones import make_zone, values

SCENARIO = """
model: city
data: {flows: flows.csv, locations: locations.csv, labor: labor.csv}
parameters: {epsilon: 9.0}
shocks:
  - {variable: minimum_wage, where: [06037], percent: 5}
solver: {tolerance: 1e-10}
"""


@pytest.fixture
def folder(tmp_path):
    for name, table in make_zone(4).tables.items():
        table.replace("44001", "06037").to_csv(tmp_path / f"{name}.csv", index=False)
    (tmp_path / "scenario.yaml").write_text(SCENARIO)
    return tmp_path


def run(folder, out="out"):
    arguments = ["solve", "--config", str(folder / "scenario.yaml"), "--out", str(folder / out)]
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_the_contract(folder):
    result = run(folder)
    assert result.exit_code == 0
    assert "Raising the minimum wage by 5% in Place 0" in result.output
    changes = pd.read_csv(folder / "out/changes.csv", dtype={"id": str})
    summary = json.loads((folder / "out/summary.json").read_text())
    assert list(changes) == ["id", "group", "variable", "baseline", "counterfactual"]
    assert changes.query("variable == 'rent'")[["group", "baseline"]].drop_duplicates().to_numpy().tolist() == [
        ["all", 1]
    ]

    zone = make_zone(4)
    wage = zone.wage.copy()
    wage[0, 0] *= 1.05
    expected = solve_slowly(zone, wage=wage)
    assert values(changes, "employment") == pytest.approx(expected["employment"], rel=1e-8)
    assert summary["welfare"]["low"] == pytest.approx(expected["welfare"][0, 0], rel=1e-10)
    assert (summary["converged"], summary["parameters"]["substitution"]) == (True, 2)
    assert summary["residual"] <= 1e-10 < summary["iterations"]
    assert summary["inputs"]["flows"]["sha256"] == sha256(folder / "flows.csv")
    assert summary["versions"]["spatialmw"] == spatialmw.__version__
    assert all((folder / "out" / name).stat().st_size for name in ["report.html", *summary["exhibits"]])
    pd.testing.assert_frame_equal(spatialmw.solve(folder / "scenario.yaml").changes, changes)


@pytest.mark.parametrize("files", [["flows"], ["locations"], ["flows", "locations", "labor"]])
def test_lost_leading_zeros_change_nothing(folder, files):
    expected = spatialmw.solve(folder / "scenario.yaml").changes
    for name in files:
        edit(folder / f"{name}.csv", "06037,", "6037,")
    pd.testing.assert_frame_equal(spatialmw.solve(folder / "scenario.yaml").changes, expected)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (
            "scenario.yaml",
            "flows.csv",
            "flow.csv",
            "flow.csv: file not found. Put it there or correct the path. Did you",
        ),
        ("flows.csv", "06037,44003,low,", "06037,44003,low,-", "flows.csv, row 3: workers '-"),
        (
            "flows.csv",
            "06037,44003,low",
            "06037,44999,low",
            "flows.csv, row 3: workplace '44999' is not in the locations",
        ),
        ("scenario.yaml", "[06037]", "[06039]", "scenario.yaml: shocks[0].where: no location has the id '06039'"),
        ("scenario.yaml", "percent", "precent", "Did you mean 'percent'?"),
        ("scenario.yaml", "tolerance: 1e-10", "max_iterations: 1", "did not converge"),
        (
            "scenario.yaml",
            "minimum_wage, where: [06037], percent: 5",
            "productivity, percent: -30",
            "No equilibrium exists",
        ),
    ],
)
def test_a_failure_is_one_line_and_writes_nothing(folder, file, old, new, message):
    edit(folder / file, old, new)
    result = run(folder)
    assert result.exit_code == 1
    assert message in result.output
    assert len(result.output.splitlines()) == 1
    assert not (folder / "out").exists()


@pytest.mark.parametrize("where", ["[06037]", "[44007]"])
def test_a_location_with_no_jobs_gets_a_report(folder, where):
    flows = pd.read_csv(folder / "flows.csv", dtype=str)
    flows.query("workplace != '44007'").to_csv(folder / "flows.csv", index=False)
    edit(folder / "scenario.yaml", "[06037]", where)
    assert run(folder).exit_code == 0
    changes = pd.read_csv(folder / "out/changes.csv", dtype={"id": str})
    assert changes.query("id == '44007' and variable == 'employment'")["counterfactual"].tolist() == [0, 0, 0]
    assert "No low-wage jobs in Place 3" in (folder / "out/report.html").read_text()


@pytest.mark.parametrize(
    "shock",
    [
        "wage, group: mid, level: 19",
        "benefit, percent: -100",
        "commuting_cost, percent: .inf",
        "residential_amenity, where: [06037, 44003, 44005], percent: 10",
        "productivity, where: 06037, percent: 2",
        "minimum_wage, level: 2",
    ],
)
def test_every_kind_of_shock_gets_a_report_without_gaps(folder, shock):
    edit(folder / "scenario.yaml", "minimum_wage, where: [06037], percent: 5", shock)
    edit(folder / "scenario.yaml", "9.0", "9.0, scale_elasticity: 1")
    result = run(folder)
    assert result.exit_code == 0
    text = (folder / "out/report.html").read_text().split("<h2>What changes")[0] + result.output
    assert "nan%" not in text
    assert "None" not in text


def test_inputs_are_never_overwritten(folder):
    shutil.move(folder / "labor.csv", folder / "changes.csv")
    edit(folder / "scenario.yaml", "labor.csv", "changes.csv")
    before = {path.name: path.read_bytes() for path in folder.iterdir()}
    assert "would replace an input" in run(folder, ".").output
    assert {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()} == before


def test_a_second_run_removes_only_its_own_stale_exhibits(folder):
    run(folder)
    (folder / "out/figures/mine.png").write_text("x")
    edit(folder / "scenario.yaml", "solver:", "report: {figure_format: pdf}\nsolver:")
    run(folder)
    assert [path.name for path in (folder / "out/figures").glob("*.png")] == ["mine.png"]
    assert (folder / "out/figures/map.pdf").read_bytes().startswith(b"%PDF")


def test_users_text_stays_text(folder):
    names = ["<script>alert(1)</script>", "=1+1", "A & B_% $x^{$", "[\\input]"]
    pd.read_csv(folder / "locations.csv", dtype=str).assign(name=names).to_csv(folder / "locations.csv", index=False)
    assert run(folder).exit_code == 0
    html, latex = ((folder / "out" / name).read_text() for name in ("report.html", "tables/locations.tex"))
    assert "<script" not in html
    assert "&lt;script&gt;" in html
    assert "http" not in html.split("base64")[0]
    assert r"A \& B\_\% \$x\textasciicircum{}\{\$" in latex
    assert r"{[}\textbackslash{}input{]}" in latex
    assert "'=1+1" in pd.read_csv(folder / "out/tables/locations.csv")["name"].tolist()


@pytest.mark.slow
def test_the_examples_run_and_say_that_they_are_simulated(root, tmp_path):
    examples = sorted((root / "config/scenarios").glob("*.yaml"))
    assert examples
    for path in examples:
        solution = spatialmw.solve(path)
        solution.write(tmp_path / path.stem)
        scenario = yaml.safe_load(path.read_text())
        assert scenario["simulated"]
        assert "SIMULATED" in str(solution)
        assert "Simulated data." in (tmp_path / path.stem / "report.html").read_text()
        table = "impact.csv" if scenario.get("model") == "impact" else "changes.csv"
        assert set(pd.read_csv(tmp_path / path.stem / table)["data"]) == {"simulated"}


def test_help_imports_nothing_heavy():
    code = "import sys, spatialmw.cli; print(sorted({'numpy', 'pandas', 'pydantic'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"


def ask(folder, text):
    (folder / "scenario.yaml").write_text(SCENARIO + text)
    rows = [f"2020,{state},1,{wage}" for state in ("06", "44") for wage in (5, 30, 30, 30, 30, 30, 30, 30, 30)]
    (folder / "cps.csv").write_text("\n".join(["year,state,weight,wage", *rows]))


def test_intervals_evidence_and_a_curve_on_request(folder):
    ask(
        folder,
        "uncertainty: {draws: 40}\nevidence: {cps: cps.csv, year: 2020}\nbite_from: cps\n"
        "policy_curve: {levels: [11, 12]}\n",
    )
    edit(folder / "scenario.yaml", "parameters: {epsilon: 9.0}", "")
    result = run(folder)
    assert result.exit_code == 0, result.output
    assert "90% interval" in result.output
    summary = json.loads((folder / "out/summary.json").read_text())
    jobs = (make_zone(4).seekers * make_zone(4).rho[:, None])[:, :, 0]
    # Of the low group's part of nine workers, one earns $5 and follows the minimum; the others earn $30.
    assert summary["parameters"]["bite"] == pytest.approx(5 / (5 + 30 * (9 * jobs[0].sum() / jobs.sum() - 1)))
    assert summary["inputs"]["cps_1"]["sha256"] == sha256(folder / "cps.csv")
    assert summary["uncertainty"]["epsilon_std_error"] is not None
    found = pd.read_csv(folder / "out/tables/intervals.csv").query("variable == 'employment'")
    assert found["estimate"].between(found["lower"], found["upper"]).all()
    assert len(pd.read_csv(folder / "out/tables/policy_curve.csv")) == 2 * 2 * 4


def test_a_calibrated_bite_gives_the_border_elasticity(folder):
    ask(folder, "evidence: {border_elasticity: -0.05}\nbite_from: border\nuncertainty: {draws: 40}\n")
    edit(folder / "scenario.yaml", "9.0}", "9.0, scale_elasticity: 2}")
    run(folder)
    summary = json.loads((folder / "out/summary.json").read_text())
    assert pd.read_csv(folder / "out/tables/bite.csv")["border_elasticity"].item() == pytest.approx(-0.05)
    assert any("hold ε fixed" in note["text"] for note in summary["notes"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("evidence: {border_elasticity: -30}\nbite_from: border", "No bite fits"),
        ("bite_from: cps", "Name its files in evidence.cps"),
        ("evidence: {cps: cps.csv}", "Set evidence.year"),
        ("evidence: {cps: cps.csv, year: 2019}", "Set wage_growth"),
        ("evidence: {cps: absent.csv, year: 2019}", "absent.csv"),
        ("uncertainty: {draws: 10}", "Use 40 or more"),
        ("policy_curve: {neighbours: [nowhere]}", "policy_curve.neighbours: no location"),
        ("policy_curve: {levels: [1.1, 1.2]}", "Give dollars an hour"),
    ],
)
def test_a_request_that_cannot_be_met_is_one_line(folder, text, message):
    ask(folder, text)
    result = run(folder)
    assert (result.exit_code, len(result.output.splitlines())) == (1, 1)
    assert message in result.output
    assert not (folder / "out").exists()


@pytest.mark.slow
def test_without_a_report_the_answer_is_the_same_and_nothing_is_drawn(root, tmp_path):
    config = root / "config/scenarios/city_minimum_wage.yaml"
    spatialmw.solve(config).write(tmp_path)
    whole = (tmp_path / "changes.csv").read_bytes()
    command = [sys.executable, "-X", "importtime", "-m", "spatialmw", "solve", "--config", config, "--out", tmp_path]
    run = subprocess.run([*command, "--no-report"], capture_output=True, text=True, check=True)
    assert run.stdout.endswith(f"Results: {tmp_path}\n")
    assert "matplotlib" not in run.stderr
    assert {file.name for file in tmp_path.rglob("*.*")} == {"changes.csv", "summary.json"}
    assert (tmp_path / "changes.csv").read_bytes() == whole
    assert "is not of this run" not in run.stdout
    (tmp_path / "report.html").write_text("edited")
    assert "report.html is not of this run" in subprocess.check_output([*command, "--no-report"], text=True)
