"""County-pair aggregation of a large LODES file: its speed against pandas and against unpacking, and its memory.

python -m benchmarks.border_aggregation [--tenfold]
"""

import gzip
import io
import os
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import click
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv as arrow_csv

from spatialmw.border.readers.flows import COUNTY_OF_BLOCK, Surroundings, sum_border_flows
from spatialmw.data.lodes import EARNINGS_COLUMNS

BLOCKS, COUNTIES, NEIGHBOURS = 350_000, 62, 5  # about New York's
PIECE_ROWS = 1_000_000
HEADER = b"w_geocode,h_geocode,S000,SA01,SA02,SA03,SE01,SE02,SE03,SI01,SI02,SI03,createdate\n"


def simulated_blocks() -> pd.DataFrame:
    """Blocks with near codes lie near each other, as real ones do."""
    rng = np.random.default_rng(0)
    county = 79_001 + 2 * (np.arange(BLOCKS) * COUNTIES // BLOCKS)
    tract = np.arange(BLOCKS) // 70
    blocks = {"block": county * COUNTY_OF_BLOCK + tract * 10**6 + 1000 + np.arange(BLOCKS) % 70, "county": county}
    for neighbour in range(NEIGHBOURS):
        km = rng.integers(1, 300, COUNTIES)[(county - 79_001) // 2] + rng.integers(0, 40, tract.max() + 1)[tract]
        blocks[f"km_{80 + neighbour}"] = np.minimum(km, 101).astype(np.uint8)
    return pd.DataFrame(blocks)


def write_flows(path: Path, rows: int) -> None:
    """A main file, sorted as LODES is. Homes are mostly near the job, and a fifth are anywhere in the state."""
    rng, codes = np.random.default_rng(1), simulated_blocks()["block"].to_numpy()
    edges = np.linspace(0, BLOCKS, rows // PIECE_ROWS + 1).astype(int)
    with gzip.open(path, "wb", compresslevel=4) as file:
        for first, last in pairwise(edges):
            work = rng.choice(np.arange(first, last, 3), PIECE_ROWS)
            nearby = (work + rng.laplace(0, 4000, PIECE_ROWS).astype(int)) % BLOCKS
            home = np.where(rng.random(PIECE_ROWS) < 0.2, rng.integers(BLOCKS, size=PIECE_ROWS), nearby)
            order, jobs = np.argsort(work * BLOCKS + home), rng.geometric(0.92, PIECE_ROWS)
            splits = [jobs * (pick == k) for pick in rng.integers(3, size=(3, PIECE_ROWS)) for k in range(3)]
            columns = [codes[work[order]], codes[home[order]], jobs, *splits, np.full(PIECE_ROWS, 20211018)]
            text, table = io.BytesIO(), pa.table(columns, names=list(map(str, range(len(columns)))))
            arrow_csv.write_csv(table, text, arrow_csv.WriteOptions(include_header=False))
            file.write(text.getvalue())


def ours(path: Path) -> int:
    sums = sum_border_flows(path, "main", Surroundings.of("79", {"79": simulated_blocks()}))
    return int(sums.loc[sums["kind"] == "pair", "low"].sum())


def with_pandas(path: Path) -> int:
    """Only the five columns needed, as integers, and no bands: less work than ours."""
    names = ["w_geocode", "h_geocode", *EARNINGS_COLUMNS]
    rows = pd.read_csv(path, usecols=names, dtype=np.int64)
    pairs = [rows["h_geocode"] // COUNTY_OF_BLOCK, rows["w_geocode"] // COUNTY_OF_BLOCK]
    return int(rows.groupby(pairs)[list(EARNINGS_COLUMNS)].sum()["SE01"].sum())


def unpack(path: Path) -> int:
    with pa.input_stream(path, compression="gzip") as stream:
        while stream.read(4 << 20):
            pass
    return 0


def measure(method: str, path: Path) -> tuple[float, float, float, int]:
    """Wall seconds, CPU seconds, peak MB and the low-wage total, in a process of its own."""
    command = [sys.executable, "-m", "benchmarks.border_aggregation", "--child", method, str(path)]
    child = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    wall, cpu, total = child.stdout.read().split()
    peak = os.wait4(child.pid, 0)[2].ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return float(wall), float(cpu), peak, int(total)


def repeated(body: Path, times: int) -> Path:
    """Gzip members can be joined end to end."""
    path = body.with_name(f"{times}.csv.gz")
    with path.open("wb") as file:
        file.write(gzip.compress(HEADER))
        for _ in range(times):
            with body.open("rb") as piece:
                shutil.copyfileobj(piece, file)
    return path


@click.command(help=__doc__)
@click.option("--tenfold", is_flag=True, help="Also read 100 million rows, to see that memory stays flat.")
@click.option("--child", nargs=2, hidden=True)
def main(tenfold: bool, child: tuple[str, str] | None) -> None:
    if child:
        if child[0] == "ours":  # imports are not timed, for either side
            from spatialmw.data.digits import parse_pieces

            list(parse_pieces([bytearray(b"a\n1\n")], np.zeros(1, np.int64)))
        wall, cpu = time.perf_counter(), time.process_time()
        total = globals()[child[0]](Path(child[1]))
        print(time.perf_counter() - wall, time.process_time() - cpu, total or 0)
        return
    with tempfile.TemporaryDirectory() as folder:
        body = Path(folder) / "rows.gz"
        # A child's peak memory starts from its parent's, so the parent stays small.
        measure("write_ten_million", body)
        path = repeated(body, 1)
        print(f"10 million rows, {path.stat().st_size / 1e6:.0f} MB packed; best of three")
        runs = [{method: measure(method, path) for method in ("unpack", "with_pandas", "ours")} for _ in range(3)]
        best = {method: min(run[method] for run in runs) for method in runs[0]}
        assert best["ours"][3] == best["with_pandas"][3]
        if tenfold:
            best["ours, 100 million"] = measure("ours", repeated(body, 10))
            assert best["ours, 100 million"][3] == 10 * best["ours"][3]
    for method, (wall, cpu, peak, _) in best.items():
        print(f"{method:>18}: {wall:6.2f} s, {cpu:6.2f} s of CPU, {peak:5.0f} MB")
    print(f"{best['with_pandas'][0] / best['ours'][0]:.1f} times as fast as pandas")
    print(f"{best['ours'][0] / best['unpack'][0]:.1f} times the time of unpacking alone")


def write_ten_million(path: Path) -> None:
    write_flows(path, 10_000_000)


if __name__ == "__main__":
    main()
