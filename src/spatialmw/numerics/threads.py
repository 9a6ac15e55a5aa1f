"""Independent pieces of array work, side by side."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

Piece = TypeVar("Piece")
Result = TypeVar("Result")
MOST_THREADS = 8  # each holds its own arrays
LARGEST_REUSED = 33_000_000  # bytes


def map_in_threads(work: Callable[[Piece], Result], pieces: Iterable[Piece]) -> list[Result]:
    """Give each of BLAS's threads whole pieces, so that the steps between matrix products run in parallel too."""
    allowed = max((pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"), default=1)
    workers = min(allowed, MOST_THREADS)
    # Once it has freed a block this large, glibc reuses the memory of smaller arrays instead of paging it in afresh.
    np.empty(LARGEST_REUSED, np.uint8)
    if workers == 1:
        return list(map(work, pieces))
    with threadpool_limits(allowed // workers, "blas"), ThreadPoolExecutor(workers) as pool:
        return list(pool.map(work, pieces))
