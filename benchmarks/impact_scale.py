"""A proposal of six steps in a simulated nation of 85,000 tracts and 30 million flows, and in a tenth of it.

The baseline reads the same flows with pyarrow and sums them by home. "Tables" runs from the files to every row of
impact.csv in memory, bounds included. "Command" is all of `spatialmw solve`: breakdowns, hashes, report and writing.
Each runs in a process of its own, and is timed in CPU seconds after its imports.
"""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet
import scipy.sparse  # noqa: F401

import spatialmw
from spatialmw.impact import Proposal, load_case
from spatialmw.states import FIPS_OF_POSTAL

TRACTS_A_STATE, WORKERS_A_STATE = 1700, 2500  # the CPS has about as many wages in a year
STEPS = {f"{2027 + step}-01-01": 12 + 1.5 * step for step in range(6)}


def write_nation(folder: Path, states: int, flows: int, suffix: str) -> None:
    """Flows come by workplace, as in LODES. One in twenty is from a neighbouring state."""
    rng, codes = np.random.default_rng(0), list(FIPS_OF_POSTAL.values())[:states]
    ids = [f"{state}{1 + tract // 30:03d}{tract:06d}" for state in codes for tract in range(TRACTS_A_STATE)]
    pd.DataFrame({"id": ids}).to_csv(folder / "locations.csv", index=False)
    work = np.sort(rng.integers(len(ids), size=flows, dtype=np.int32))
    state = (work // TRACTS_A_STATE + rng.choice([-1, 0, 1], flows, p=[0.025, 0.95, 0.025])) % states
    home = state * TRACTS_A_STATE + rng.integers(TRACTS_A_STATE, size=flows)
    group = pa.array(["low", "mid", "high"]).take(rng.choice(3, flows, p=[0.22, 0.33, 0.45]))
    ends = {"residence": pa.array(ids).take(home), "workplace": pa.array(ids).take(work)}
    table = pa.table({**ends, "group": group, "workers": rng.integers(1, 9, flows)})
    if suffix == "csv":
        pyarrow.csv.write_csv(table, folder / "flows.csv", pyarrow.csv.WriteOptions(quoting_style="none"))
    else:
        pyarrow.parquet.write_table(table, folder / "flows.parquet")

    size = states * WORKERS_A_STATE
    workers = {"year": 2025, "month": rng.integers(1, 13, size), "state": np.repeat(codes, WORKERS_A_STATE)}
    workers |= {"weight": rng.uniform(500, 1500, size), "wage": rng.lognormal(3.25, 0.6, size).round(2)}
    pd.DataFrame(workers | {"hours": rng.integers(10, 50, size)}).to_parquet(folder / "workers.parquet")
    law = [(code, f"{year}-01-01", 7.25 + index % 8) for index, code in enumerate(codes) for year in (2020, 2035)]
    pd.DataFrame(law, columns=["state", "date", "minimum_wage"]).to_csv(folder / "law.csv", index=False)
    data = f"workers: workers.parquet, state_minimum_wage: law.csv, flows: flows.{suffix}, locations: locations.csv"
    (folder / "s.yaml").write_text(f"model: impact\nsimulated: true\ndata: {{{data}}}\nproposal: {{steps: {STEPS}}}\n")


def measure(task: str, folder: Path, suffix: str) -> tuple[float, float]:
    start = time.process_time()
    if task == "baseline":
        path, text = folder / f"flows.{suffix}", dict.fromkeys(("residence", "workplace"), pa.string())
        options = pyarrow.csv.ConvertOptions(column_types=text)
        flows = pyarrow.csv.read_csv(path, convert_options=options) if suffix == "csv" else pa.parquet.read_table(path)
        flows.group_by("residence").aggregate([("workers", "sum")])
    elif task == "tables":
        load_case(folder / "s.yaml").assess(Proposal(steps=STEPS)).table()
    else:
        spatialmw.solve(folder / "s.yaml").write(folder / "out")
    return time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def apart(function, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


@click.command(help=__doc__)
@click.option("--suffix", "suffixes", multiple=True, default=("csv", "parquet"))
def main(suffixes: tuple[str, ...]) -> None:
    for suffix in suffixes:
        for states, flows in ((50, 30_000_000), (5, 3_000_000), (50, 3_000_000)):
            with TemporaryDirectory() as name:
                apart(write_nation, Path(name), states, flows, suffix)
                baseline, _ = apart(measure, "baseline", Path(name), suffix)
                line = f"{suffix}, {states * TRACTS_A_STATE:,} tracts, {flows:,} flows: baseline {baseline:.2f} s"
                for task in ("tables", "command"):
                    seconds, peak = apart(measure, task, Path(name), suffix)
                    line += f"; {task} {seconds:.2f} s ({seconds / baseline:.1f}×), {peak:.1f} GB"
                print(line, flush=True)


if __name__ == "__main__":
    main()
