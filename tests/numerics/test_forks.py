import subprocess
import sys

import pytest

PROGRAM = """
import os, signal
from spatialmw.numerics.forks import in_forks

def run(jobs, workers):
    with in_forks(jobs, workers) as results:
        return list(results)

assert run([lambda n=n: n * n for n in range(9)], 2) == [n * n for n in range(9)]
assert run([os.getpid], 1) == [os.getpid()] != run([os.getpid], 2)
assert run([lambda: run([lambda: 1, lambda: 2], 2)], 2) == [[1, 2]]
run([lambda: os.kill(os.getpid(), signal.SIGKILL)], 2)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="forks are used only on Linux")
def test_results_come_in_order_and_a_killed_worker_is_a_lack_of_memory():
    run = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, timeout=100)
    assert run.stderr.splitlines()[-1] == "MemoryError: A worker was killed."
