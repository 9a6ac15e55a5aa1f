"""The process that steps are forked from, and Snakemake's hold on it. `handover` describes the whole."""

import atexit
import csv
import json
import os
import select
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from spatialmw.pipeline.handover import ADDRESS_VARIABLE, LOG_VARIABLE, STARTED, STREAMS, same_user
from spatialmw.pipeline.launch import importing, load_script, run_script

OFF_VARIABLE = "SPATIALMW_NO_SERVER"
# Steps import these inside functions, where loading a script does not reach them. They are loaded between requests.
LIBRARIES = (
    *("pandas", "pyarrow.csv", "pyarrow.parquet", "pyarrow.dataset", "pandas.core.arrays.arrow.extension_types"),
    *("scipy.sparse", "scipy.special", "scipy.linalg", "scipy.sparse.linalg", "scipy.optimize", "shapely"),
    *("jinja2", "matplotlib", "matplotlib.figure", "matplotlib.backends.backend_agg"),
)
ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")}


class StepServer:
    def __init__(self, wanted: bool) -> None:
        """Started early, it imports the libraries while Snakemake plans."""
        self._address = ""
        # Elsewhere a fork is not safe once the numerical libraries are loaded.
        if not wanted or sys.platform != "linux" or os.environ.get(OFF_VARIABLE) or _memory_is_limited():
            return
        address = f"spatialmw-{os.urandom(16).hex()}"
        with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
            listener.bind(f"\0{address}")
            listener.listen(socket.SOMAXCONN)
            self._usage = tempfile.TemporaryFile()  # noqa: SIM115
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(listener.fileno())],
                stdin=subprocess.PIPE,  # which closes however Snakemake ends
                stdout=self._usage,
                stderr=subprocess.DEVNULL,
                pass_fds=[listener.fileno()],
                env=os.environ | ONE_THREAD,
            )
            atexit.register(self.stop)
            self._address = address

    def offer(self, local: bool) -> None:
        """A cluster's job must stay within what it was allotted, even on this machine."""
        os.environ[ADDRESS_VARIABLE] = self._address if local else ""

    def stop(self) -> None:
        """Steps that have begun go on."""
        if self._address:
            self._address = ""
            with self._usage, self._process:
                self._process.kill()

    def correct_benchmarks(self) -> None:
        """Snakemake has measured the process that waited for each step. Put the step's own figures in their place."""
        if not self._address:
            return
        self._usage.seek(0)
        for log, measured in map(json.loads, self._usage):
            if (file := Path(log).with_suffix(".tsv")).is_file():
                header, *rows = csv.reader(file.read_text(encoding="utf-8").splitlines(), delimiter="\t")
                known = [dict(zip(header[:2], row, strict=False)) | measured for row in rows]
                lines = [header, *([own.get(name, "NA") for name in header] for own in known)]
                file.write_text("".join("\t".join(line) + "\n" for line in lines), encoding="utf-8")


def _memory_is_limited() -> bool:
    """Other steps' libraries would count against the limit."""
    import resource

    return any(resource.getrlimit(kind)[0] >= 0 for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))


def serve(listener: socket.socket) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    os.register_at_fork(after_in_child=listener.close)  # or callers would queue at it after this process has ended
    unloaded = list(LIBRARIES)
    while sys.stdin not in (ready := select.select([listener, sys.stdin], [], [], 0 if unloaded else None)[0]):
        if not ready:
            with importing(), suppress(ImportError):
                import_module(unloaded.pop(0))
            continue
        with listener.accept()[0] as connection:
            if same_user(connection):
                _fork_step(connection)


def _fork_step(connection: socket.socket) -> None:
    streams = socket.recv_fds(connection, 1, len(STREAMS))[1]
    with connection.makefile("rb") as lines:
        request = json.loads(lines.readline())
    with suppress(Exception):  # the step will meet the same failure, and report it
        load_script(Path(request["folder"], request["arguments"][0]))
        if "numba" in sys.modules:
            _start_compiler()
    if not os.fork():
        _supervise(connection, streams, request)
    for stream in streams:
        os.close(stream)


@cache
def _start_compiler() -> None:
    """numba loads most of itself at its first call, even of a function that is already compiled."""
    from numba import njit

    with importing():
        njit(lambda: 0)()


def _supervise(connection: socket.socket, streams: list[int], request: dict[str, Any]) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    connection.sendall(STARTED)
    if not (step := os.fork()):
        connection.close()
        _become(streams, request)

    def end_with_caller() -> None:
        connection.recv(1)
        os.kill(step, signal.SIGKILL)

    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=end_with_caller, daemon=True).start()
        _, status, used = os.wait4(step, 0)
        measured = {"max_rss": f"{used.ru_maxrss / 1024:.2f}", "cpu_time": f"{used.ru_utime + used.ru_stime:.2f}"}
        with suppress(OSError, KeyError):
            os.write(1, json.dumps([request["environment"][LOG_VARIABLE], measured]).encode() + b"\n")
        connection.sendall(str(os.waitstatus_to_exitcode(status)).encode())
    finally:
        os._exit(0)


def _become(streams: list[int], request: dict[str, Any]) -> NoReturn:
    for theirs, ours in zip(streams, STREAMS, strict=True):
        os.dup2(theirs, ours)
        os.close(theirs)
    sys.stdout = open(1, "w", encoding=sys.stdout.encoding, closefd=False)  # noqa: SIM115  # it is no longer a file
    os.chdir(request["folder"])
    os.environ.clear()
    os.environ.update(request["environment"])
    tempfile.tempdir = None
    if (threads := int(os.environ.get("OMP_NUM_THREADS", "1"))) > 1:
        import pyarrow
        from threadpoolctl import threadpool_limits

        threadpool_limits(threads)
        pyarrow.set_cpu_count(threads)
    run_script(request["arguments"])
    sys.exit(1)


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
