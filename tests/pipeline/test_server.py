"""A step forked from the server must behave as one that `launch` runs itself."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from spatialmw.pipeline.code import code_of
from spatialmw.pipeline.handover import ADDRESS_VARIABLE, LOG_VARIABLE
from spatialmw.pipeline.server import OFF_VARIABLE, StepServer

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="steps are forked only on Linux")

SCRIPT = """
import json, os, sys, time
import click
from spatialmw.errors import InputError
from spatialmw.pipeline.script import step

IMPORTED_BY = os.getpid()

@step(None)
@click.argument("task")
def main(task):
    held = b"x" * (400_000_000 if task == "large" else 1)
    seen = {"pid": os.getpid(), "forked": os.getpid() != IMPORTED_BY, "folder": os.getcwd()}
    print(json.dumps(seen | {"word": os.environ.get("WORD")}), flush=True)
    if task == "refuse":
        raise InputError("No.")
    if task == "crash":
        1 / 0
    if task == "wait":
        time.sleep(100)
"""


@pytest.fixture
def server(monkeypatch):
    monkeypatch.delenv(OFF_VARIABLE, raising=False)
    monkeypatch.setenv(ADDRESS_VARIABLE, "")
    started = StepServer(True)
    started.offer(local=True)
    yield started
    started.stop()


@pytest.fixture
def launch(tmp_path):
    (tmp_path / "step.py").write_text(SCRIPT)

    def start(task, **variables):
        command = [sys.executable, "-m", "spatialmw.pipeline.launch", "step.py", task]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        process = subprocess.Popen(command, cwd=tmp_path, env=os.environ | variables, **streams)
        return process, json.loads(process.stdout.readline())

    return start


def ending(process):
    errors = process.communicate(timeout=60)[1]
    return process.returncode, errors.splitlines()[-1:]


@pytest.mark.parametrize(
    ("task", "expected"),
    [("work", (0, [])), ("refuse", (1, ["Error: No."])), ("crash", (1, ["ZeroDivisionError: division by zero"]))],
)
def test_a_step_sees_and_ends_the_same_either_way(server, launch, tmp_path, task, expected):
    for local in (True, False):
        server.offer(local)
        process, seen = launch(task, WORD="naïve")
        assert (seen["forked"], seen["folder"], seen["word"]) == (local, str(tmp_path), "naïve")
        assert ending(process) == expected


def test_a_step_and_its_caller_end_together(server, launch):
    process, seen = launch("wait")
    os.kill(seen["pid"], signal.SIGKILL)
    assert ending(process) == (-signal.SIGKILL, [])

    process, seen = launch("wait")
    process.kill()
    ending(process)  # which waits until the step has let go of the streams


def test_without_its_server_a_step_goes_on_and_the_next_runs_itself(server, launch):
    first, seen = launch("wait")
    server.stop()
    second, own = launch("work")
    assert (own["forked"], ending(second)) == (False, (0, []))
    time.sleep(0.2)
    assert first.poll() is None
    os.kill(seen["pid"], signal.SIGINT)
    assert ending(first) == (1, ["Aborted!"])


def test_a_benchmark_gets_the_steps_own_memory(server, launch, tmp_path):
    measured = {}
    for task in ("work", "large"):
        ending(launch(task, **{LOG_VARIABLE: str(tmp_path / f"{task}.log")})[0])
        (tmp_path / f"{task}.tsv").write_text("s\th:m:s\tmax_rss\tmax_vms\n1.5\t0:00:01\t9.0\t20.0\n")
    server.correct_benchmarks()
    for task in ("work", "large"):
        seconds, _, measured[task], other = (tmp_path / f"{task}.tsv").read_text().splitlines()[1].split("\t")
        assert (seconds, other) == ("1.5", "NA")
    assert float(measured["large"]) > float(measured["work"]) + 250


def test_the_code_of_a_step_is_found_in_every_form_of_import(tmp_path):
    (tmp_path / "step.py").write_text(
        "import spatialmw.states\n"
        "from spatialmw.numerics import (\n    roots,\n    scaling as scale,\n)\n"
        "def later():\n    from spatialmw.notes import Note  # (inside a function)\n"
        "# from spatialmw.places import Places\n"
    )
    found = {Path(file).stem for file in code_of(tmp_path / "step.py")}
    assert {"states", "roots", "scaling", "notes"} <= found
    assert "places" not in found
