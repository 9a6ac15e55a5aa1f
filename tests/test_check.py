import gzip
import shutil

import pytest
from click.testing import CliRunner

from spatialmw.city.demo.files import write_demo
from spatialmw.cli import main
from spatialmw.config.demo import Demo


def check(*arguments):
    result = CliRunner().invoke(main, ["check", "--config", *map(str, arguments)], catch_exceptions=False)
    return result.exit_code, [line for line in result.output.splitlines() if line.startswith("- ")]


def assert_listed(found, *expected):
    assert len(found) == len(expected), found
    for text in expected:
        assert any(text in line for line in found), (text, found)


def test_a_scenario_s_problems_come_all_at_once(root, tmp_path):
    shutil.copytree(root / "config/scenarios/simulated_zone", tmp_path, dirs_exist_ok=True)
    (tmp_path / "labor.csv").unlink()
    with (tmp_path / "flows.csv").open("a") as flows:
        flows.write("91001,91003,low,-1\n91001,91005,low,many\n")
    (tmp_path / "s.yaml").write_text(
        "model: city\ndata: {flows: flows.csv, locations: locations.csv, labor: labor.csv}\n"
        "parameters: {epsilom: 9, bite: -1}\n"
    )
    status, found = check(tmp_path / "s.yaml")
    assert status == 1
    assert_listed(found, "Did you mean 'epsilon'", "parameters.bite", "labor.csv: file not found", "'-1'", "'many'")


def test_a_study_s_problems_come_all_at_once(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    raw = tmp_path / "raw"
    write_demo(raw, Demo(jobs=10_000))
    (raw / "lodes/LODES7/xa_od_aux_JT00_2019.csv.gz").unlink()
    (raw / "lodes/LODES7/xa_xwalk.csv.gz").write_bytes(gzip.compress(b"x" * 1000)[:-6])
    (raw / "minimum_wage/state_changes.csv").write_text("state,date,mw\n91,2019-01-01,ten\n")
    (raw / "laus/laucnty19.txt.gz").write_text("<html>Not found</html>")
    (tmp_path / "s.yaml").write_text(
        "titel: x\ncity:\n  lodes: {states: xa, years: 2019}\n  zones: {all: {}}\n"
        "  labor: {wages: {mid: 16, high: 38}, replacement_rate: 0.4}\n  inputs:\n"
        "    state_minimum_wage: minimum_wage/state_changes.csv\n"
        "    federal_minimum_wage: minimum_wage/federal_changes.csv\n"
    )
    status, found = check("s.yaml", "--data-dir", "raw")
    assert status == 1
    assert_listed(found, "'title'", "aux_JT00_2019.csv.gz: not found", "cut short", "row 2: minimum_wage", "web page")
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize("name", ["demo.yaml", "scenarios/city_minimum_wage.yaml"])
def test_the_shipped_configs_pass(root, name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert check(root / "config" / name) == (0, [])


CITY = """
city:
  lodes: {states: xa, years: 2019}
  zones: {all: {}}
  labor: {wages: {mid: 16, high: 38}, replacement_rate: 0.4}
  inputs:
    state_minimum_wage: minimum_wage/state_changes.csv
    federal_minimum_wage: minimum_wage/federal_changes.csv
  scenarios:
    rise: {shocks: [{variable: minimum_wage, where: [91001, 99999], percent: 5}]}
"""


@pytest.mark.slow
def test_a_study_s_places_and_how_its_files_fit(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_demo(tmp_path / "data/raw", Demo(jobs=10_000))
    (tmp_path / "s.yaml").write_text(
        CITY.replace("{all: {}}", "{all: {}, other: {counties: 91999}}").replace("rise: {", "rise: {zone: all, ")
    )
    assert_listed(check("s.yaml")[1], "city.scenarios.rise.shocks[0].where: no location has the id '99999'", "91999")
    assert not (tmp_path / "results").exists()
