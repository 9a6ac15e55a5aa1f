"""Peak memory and time of the region-year statistics, as the rows grow. Reading the files is measured apart.

Workers are spread over 558 regions, as many as Brazil has microregions. --full adds a RAIS year's 70 million rows.
"""

import resource
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd

from spatialmw.regional import build_panel

BATCH, REGIONS = 250_000, 558


def batches(rows: int) -> Iterator[pd.DataFrame]:
    random, names = np.random.default_rng(0), pd.array([f"{number:05}" for number in range(REGIONS)], dtype="str")
    for _ in range(rows // BATCH):
        wage = np.maximum(random.lognormal(7.5, 0.8, BATCH), 1045).round(2)
        yield pd.DataFrame(
            {"region": names[random.integers(0, REGIONS, BATCH)], "year": 2020, "wage": wage, "weight": 1}
        )


def measure(rows: int) -> str:
    start = time.process_time()
    build_panel(batches(rows), lambda region, year: (1045, 1200))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return f"{rows:>12,} rows: {time.process_time() - start:5.1f} s, {megabytes:.0f} MB"


def main() -> None:
    for rows in (1_000_000, 10_000_000, *[70_000_000] * ("--full" in sys.argv)):
        with ProcessPoolExecutor(1) as fresh:
            print(fresh.submit(measure, rows).result())


if __name__ == "__main__":
    main()
