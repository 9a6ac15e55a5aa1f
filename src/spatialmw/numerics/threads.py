"""Independent pieces of array work, side by side."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from threadpoolctl import threadpool_info, threadpool_limits

Piece = TypeVar("Piece")
Result = TypeVar("Result")
MOST_THREADS = 8  # each holds its own arrays


def map_in_threads(work: Callable[[Piece], Result], pieces: Iterable[Piece]) -> list[Result]:
    """Give each of BLAS's threads whole pieces, so that the steps between matrix products run in parallel too."""
    allowed = max((pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"), default=1)
    workers = min(allowed, MOST_THREADS)
    with threadpool_limits(allowed // workers, "blas"), ThreadPoolExecutor(workers) as pool:
        return list(pool.map(work, pieces))
