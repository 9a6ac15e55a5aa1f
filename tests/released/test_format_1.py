"""Files that the first release wrote, from simulated data, still open."""

import json
import shutil
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest

import spatialmw
from spatialmw.data.results import load_tables
from spatialmw.moved import MOVED
from spatialmw.notes import Note
from tests.pipeline.runs import snakemake
from tests.pipeline.test_faults import TINY

FILES = Path(__file__).with_name("format_1")


@pytest.mark.parametrize("model", ["city", "commuting"])
def test_stored_tables_and_economies_give_the_released_answer(model):
    released = json.loads((FILES / "welfare.json").read_text())[model]
    assert spatialmw.solve(FILES / f"{model}.yaml").summary["welfare"] == pytest.approx(released, rel=1e-9)


@pytest.mark.slow
def test_a_released_study_folder_runs(tmp_path):
    shutil.copy(FILES / "Snakefile", tmp_path)
    (tmp_path / "tiny.yaml").write_text(TINY)
    run = snakemake(tmp_path, "--configfile", "tiny.yaml")
    assert run.returncode == 0, run.stdout
    assert (tmp_path / "results/tiny/report.html").stat().st_size


@pytest.mark.parametrize("step", ["scenario/analysis", "commuting/fit", "careers/estimate"])
def test_tables_kept_between_steps_open_in_each_released_layout(step):
    tables, notes = load_tables(FILES / step)
    pd.testing.assert_frame_equal(tables["changes"], pd.DataFrame({"group": ["06037", "NA"], "value": [1.5, None]}))
    assert notes == ([] if "scenario" in step else [Note("assumed", "An example.", 2, "rows")])


@pytest.mark.parametrize("old", MOVED)
def test_a_moved_module_imports_under_its_old_name(old):
    assert import_module(f"spatialmw.{old}") is import_module(f"spatialmw.{MOVED[old]}")
