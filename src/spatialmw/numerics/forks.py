"""Work that holds Python's lock, in copies of this process. A job may be a closure; only its result is pickled."""

import _thread
import os
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

Result = TypeVar("Result")
_jobs: list[Callable[[], Any]] = []  # in a worker


def usable_cores() -> int:
    """Those that this process may use, or one where a fork is not safe: off Linux, or beside other threads."""
    if sys.platform != "linux" or threading.active_count() > 1:
        return 1
    if (processes := sys.modules.get("multiprocessing")) and processes.current_process().daemon:
        return 1
    cores, allotted = len(os.sched_getaffinity(0)), os.environ.get("OMP_NUM_THREADS", "")
    return max(min(cores, int(allotted)), 1) if allotted.isdecimal() else cores


@contextmanager
def in_forks(jobs: Sequence[Callable[[], Result]], workers: int) -> Iterator[Iterator[Result]]:
    """Each job's result, in order. With two `workers` or more, the jobs run while the caller does other work."""
    if workers < 2:
        yield (job() for job in jobs)
        return
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    pool = ProcessPoolExecutor(min(workers, len(jobs)), multiprocessing.get_context("fork"), _start_worker, (jobs,))
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*use of fork", DeprecationWarning)  # Arrow's idle threads
            results = pool.map(_run_job, range(len(jobs)))
        yield results
    except BrokenProcessPool:
        raise MemoryError("A worker was killed.") from None  # which is how the system answers a lack of memory
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(jobs: Sequence[Callable[[], Any]]) -> None:
    import multiprocessing

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
        os._exit(1)

    _jobs[:] = jobs
    _thread.start_new_thread(end_with_parent, ())  # it only waits, so `usable_cores` need not count it


def _run_job(index: int) -> Any:
    return _jobs[index]()
