"""The package as a stranger gets it: a wheel, no checkout, and a folder with a space in its name."""

import os
import subprocess
import sys
import zipfile

import pytest

from tests.pipeline.test_faults import TINY

pytestmark = pytest.mark.slow


def test_a_wheel_runs_a_study_without_the_checkout(root, tmp_path):
    site, folder = tmp_path / "site packages", tmp_path / "my study"
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", str(tmp_path)]
    subprocess.run(build, cwd=root, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)

    def run(*arguments, cwd=tmp_path):
        environment = os.environ | {"PYTHONPATH": str(site)}
        done = subprocess.run(
            [sys.executable, "-m", *arguments], cwd=cwd, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    run("spatialmw", "init", "my study")
    assert "site packages" in run("snakemake", "--dry-run", "--printshellcmds", cwd=folder)
    (folder / "config/demo.yaml").write_text(TINY)
    assert "Kept" in run("spatialmw", "init", "my study")
    assert (folder / "config/demo.yaml").read_text() == TINY
    run("snakemake", "--cores", "2", cwd=folder)
    assert (folder / "results/demo/report.html").stat().st_size
