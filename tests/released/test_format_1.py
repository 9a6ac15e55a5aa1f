"""Files that the first release wrote, from simulated data, still open."""

import json
import shutil
from pathlib import Path

import pytest

import spatialmw
from tests.pipeline.runs import snakemake
from tests.pipeline.test_faults import TINY

FILES = Path(__file__).with_name("format_1")


@pytest.mark.parametrize("model", ["city", "commuting"])
def test_stored_tables_and_economies_give_the_released_answer(model):
    released = json.loads((FILES / "welfare.json").read_text())[model]
    assert spatialmw.solve(FILES / f"{model}.yaml").summary["welfare"] == pytest.approx(released, rel=1e-9)


def test_a_released_study_folder_runs(tmp_path):
    shutil.copy(FILES / "Snakefile", tmp_path)
    (tmp_path / "tiny.yaml").write_text(TINY)
    run = snakemake(tmp_path, "--configfile", "tiny.yaml")
    assert run.returncode == 0, run.stdout
    assert (tmp_path / "results/tiny/report.html").stat().st_size
