import gzip
import shutil

import pytest
import yaml
from click.testing import CliRunner

from spatialmw.border.demo.files import write_border_demo
from spatialmw.city.demo.files import write_demo
from spatialmw.cli import main
from spatialmw.commands.check import Findings, fittings
from spatialmw.config.demo import Demo
from spatialmw.pipeline.plan import Plan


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


@pytest.mark.slow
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


def test_a_study_must_be_in_the_one_encoding_that_snakemake_reads(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.yaml").write_text("title: Señal\nsettings: 1\n", encoding="cp1252")
    assert any("Save it as UTF-8" in line for line in check("s.yaml")[1])


def joined(root, folder, study):
    """The problems and warnings from joining a study's files, which are in `folder`."""
    (folder / "s.yaml").write_text(yaml.safe_dump(study | {"data_dir": str(folder), "demo": None}))
    found = Findings()
    for call in fittings(Plan.load([folder / "s.yaml"], {}, root)):
        found.attempt(call)
    return found.problems + found.warnings


def test_many_cities_are_found_and_their_tables_built(root, tmp_path):
    write_demo(tmp_path, Demo(jobs=10_000))
    city = yaml.safe_load(CITY)["city"] | {"zones": {}, "scenarios": {}}
    city["inputs"]["commuting_zones"] = "commuting_zones/districts.csv"

    def found(county):
        return joined(root, tmp_path, {"city": city | {"many_cities": {"counties": county, "clip_to_states": True}}})

    assert found("91003") == []
    assert_listed(found("91999"), "91999 is in none of the crosswalks")
    (tmp_path / "minimum_wage/state_changes.csv").write_text("state,date,mw\n92,2019-01-01,10\n")
    assert_listed(found("91003"), "no row for state 91")


def test_a_national_scenario_s_places_are_found(root, tmp_path):
    shutil.copytree(root / "tests/cases/mw_schedule_unflagged/data", tmp_path, dirs_exist_ok=True)
    inputs = {"laus": "laus.csv", "acs_flows": "flows.csv", "land_area": "gazetteer.csv"}
    study = {
        "year": 2025,
        "states": "va",
        "shares": {"low": 0.2, "mid": 0.3, "high": 0.5},
        "inputs": inputs | {f"{level}_minimum_wage": f"{level}.csv" for level in ("state", "federal")},
        "labor": yaml.safe_load(CITY)["city"]["labor"],
        "parameters": {"epsilon": 4, "bite": 1},
        "scenarios": {"s": {"shocks": {"variable": "minimum_wage", "level": 15, "where": ["51", "51001", "51777"]}}},
    }
    found = joined(root, tmp_path, {"national": study})
    assert_listed(found, "national.scenarios.s.shocks[0].where: no location has the id '51777'", "may not be the law")


def test_a_border_study_s_files_are_joined(root, tmp_path):
    write_border_demo(tmp_path, 1)
    study = yaml.safe_load((root / "tests/border/demo.yaml").read_text())
    study["border"]["samples"]["nine_states"]["lodes"]["states"] = ["ya", "yb"]
    assert joined(root, tmp_path, study) == []
    (tmp_path / "border/population.csv").write_text("county,year,population\n44001,2010,5\n")
    (tmp_path / "own.csv").write_text("place,year,jobs\n44001,2010,5\n")
    study["border"]["panels"] = {"own": {"table": "own.csv"}}
    assert_listed(joined(root, tmp_path, study), "population.csv covers no county", "no row for state 44")


@pytest.mark.slow
def test_a_study_s_places_and_how_its_files_fit(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_demo(tmp_path / "data/raw", Demo(jobs=10_000))
    (tmp_path / "s.yaml").write_text(
        CITY.replace("{all: {}}", "{all: {}, other: {counties: 91999}}").replace("rise: {", "rise: {zone: all, ")
    )
    assert_listed(check("s.yaml")[1], "city.scenarios.rise.shocks[0].where: no location has the id '99999'", "91999")
    assert not (tmp_path / "results").exists()
