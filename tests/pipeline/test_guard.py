import os
from types import SimpleNamespace

import pytest

from spatialmw.pipeline.guard import Guard
from spatialmw.pipeline.plan import Plan
from tests.pipeline.runs import copy_project, snakemake

STUDY = "regional:\n  experiments:\n    small: {normal: {}, replications: 2}\n"


@pytest.fixture
def guard(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan = Plan.load([root / "config/demo.yaml"], {}, root)
    (plan.results / "tables").mkdir(parents=True)
    return Guard(plan, [SimpleNamespace(output=["results/demo/report.html", "results/demo/tables", "{wildcard}"])])


def test_a_folder_that_no_run_made_is_left_alone(guard):
    for name in ("report.html", "notes.txt"):
        (guard.plan.results / name).write_text("mine")
    assert guard.objections()[0].startswith("results/demo/report.html: a run would replace")


def test_without_a_record_a_later_file_is_the_user_s(guard):
    tables = guard.plan.results / "tables"
    (guard.plan.results / "logs").mkdir()
    for name, time in (("ours.csv", 1000), (".snakemake_timestamp", 1001), ("mine.csv", 5000)):
        (tables / name).touch()
        os.utime(tables / name, (time, time))
    assert guard.objections()[0].startswith("results/demo/tables/mine.csv: ")


def test_an_input_is_never_an_output(guard):
    (guard.plan.results / "tables/flows.csv").touch()
    guard.finish()
    assert guard.objections() == []
    guard.plan.raw([guard.plan.results / "tables/flows.csv"])
    assert "flows.csv" in guard.objections()[0]


def test_a_file_with_braces_is_refused_by_name(guard, tmp_path):
    (tmp_path / "a{1}.csv").touch()
    assert guard.plan.raw([tmp_path / "a{1}.csv"]) == []
    assert "braces" in guard.plan.missing_messages()[0]


@pytest.mark.slow
def test_a_rerun_keeps_the_user_s_file(root, tmp_path):
    (copy_project(root, tmp_path) / "s.yaml").write_text(STUDY)
    first = snakemake(tmp_path, "--cores", "1", "--configfile", "s.yaml")
    assert first.returncode == 0, first.stdout
    mine = tmp_path / "results/s/tables/mine.tex"
    mine.write_text("mine")
    again = ("--cores", "1", "--configfile", "s.yaml", "--config", "title=New")
    assert "mine.tex: a run would replace or delete this" in snakemake(tmp_path, *again).stdout
    mine.rename(tmp_path / "mine.tex")
    assert snakemake(tmp_path, *again).returncode == 0
