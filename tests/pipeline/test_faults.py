"""Kills, a full disk, other core counts and a cluster all end in the same bytes.

These run a small study. Set SPATIALMW_TEST_STUDY=config/demo.yaml to put the whole demo through them.
"""

import os
import random
import resource
import signal
import subprocess
import time
from contextlib import suppress

import pytest

from tests.pipeline.runs import copy_project, results_of, snakemake, start

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("faults")]
STUDY = ("--configfile", os.environ.get("SPATIALMW_TEST_STUDY", "tiny.yaml"), "--config", "title=A title")
TINY = """
demo: {jobs: 20000}
city:
  lodes: {states: xb, years: 2019}
  inputs:
    state_minimum_wage: minimum_wage/state_changes.csv
    federal_minimum_wage: minimum_wage/federal_changes.csv
  labor: {wages: {mid: 16, high: 38}, replacement_rate: 0.4}
  zones: {state: {}}
  scenarios: {rise: {shocks: [{variable: minimum_wage, where: [92003], percent: 5}]}}
"""


def project(root, folder):
    (copy_project(root, folder) / "tiny.yaml").write_text(TINY)
    return folder


def finish(folder, *arguments):
    run = snakemake(folder, *arguments, *STUDY)
    assert run.returncode == 0, run.stdout
    return results_of(folder)


@pytest.fixture(scope="module")
def unbroken(root, tmp_path_factory):
    """The results on two cores, and how long they took."""
    began = time.monotonic()
    results = finish(project(root, tmp_path_factory.mktemp("unbroken")))
    assert any(name.endswith("report.html") for name in results)
    return results, time.monotonic() - began


def test_a_run_killed_at_random_points_ends_the_same(root, tmp_path, unbroken):
    expected, seconds = unbroken
    folder, moments = project(root, tmp_path), random.Random(0)
    for _ in range(4):
        process = start(
            folder, "--nolock", "--rerun-incomplete", *STUDY, start_new_session=True, stdout=subprocess.DEVNULL
        )
        with suppress(subprocess.TimeoutExpired):
            process.wait(moments.uniform(0.15, 0.35) * seconds)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        assert results_of(folder).items() <= expected.items()
    assert finish(folder, "--rerun-incomplete") == expected


def test_a_full_disk_leaves_nothing_unfinished_and_one_core_then_ends_the_same(root, tmp_path, unbroken):
    def refuse_large_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    folder = project(root, tmp_path)
    run = snakemake(folder, "--cores", "1", "--quiet", "rules", *STUDY, preexec_fn=refuse_large_files)
    assert run.returncode != 0
    assert "free disk space" in run.stdout
    assert "Traceback" not in run.stdout
    assert results_of(folder).items() < unbroken[0].items()
    assert not list(folder.glob("results/*/report.html"))
    assert finish(folder, "--cores", "1") == unbroken[0]


def test_a_cluster_executor_gives_the_same_results(root, tmp_path, unbroken):
    submit = tmp_path / "submit"
    submit.write_text('#!/bin/sh\nsh "$1" >> jobs.log 2>&1\necho $$\n')
    submit.chmod(0o755)
    executor = ["--executor", "cluster-generic", "--cluster-generic-submit-cmd", str(submit), "--jobs", "2"]
    assert finish(project(root, tmp_path), *executor, "--seconds-between-status-checks", "1") == unbroken[0]
    assert (tmp_path / "jobs.log").stat().st_size
