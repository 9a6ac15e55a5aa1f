"""The commuting solvers against the paper's dense damped iteration, at one tolerance, on a 5% productivity shock.

Everything runs on one thread, and is timed in CPU seconds. The baseline is vectorised, takes no power of a matrix,
has the weight that needs fewest iterations, and is timed on a few seeded counties and scaled up.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import click
import numpy as np
from threadpoolctl import threadpool_limits

from spatialmw.commuting import Parameters, Shock, Solver, build_economy, load_economy, save_economy, solve_changes
from spatialmw.commuting.demo.nation import simulate_nation
from tests.commuting.dense import solve_dense

ROOT = Path(__file__).parents[1]
SOLVER, PARAMETERS = Solver(tolerance=1e-8), Parameters()
WEIGHTS = (0.25, 0.3, 0.35, 0.4, 0.45, 0.5)
LARGEST_WHOLE, SAMPLE = 5000, 256
# Run in a process of its own, so that it serves any checkout. Another's large sweep is timed on a sample of shocks
# and on thrice as many, which tells the set-up from the cost of a shock. Ours is whole, since later shocks cost less.
SWEEP = """
import json, resource, sys, time
import numpy as np, scipy.linalg
from spatialmw.commuting import Solver, sweep
from spatialmw.studies.commuting.saved import load_economy  # the path that the first release has too
saved, seconds = load_economy(sys.argv[1]), []
ids, counts = saved.economy.places.ids, json.loads(sys.argv[3])
for count in counts:
    start, zones = time.process_time(), [code if place < count else None for place, code in enumerate(ids)]
    swept = sweep(saved.economy, saved.parameters, zones=zones, solver=Solver(tolerance=1e-8))
    seconds.append(time.process_time() - start)
np.save(sys.argv[2], swept.employment)
whole = np.polyval(np.polyfit(counts, seconds, 1), len(ids)) if counts[1:] else seconds[0]
print(whole, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3 + 8e-6 * len(ids) * (len(ids) - counts[-1]))
"""


def timed(run: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[float, Any]:
    start = time.process_time()
    result = run(*arguments, **options)
    return time.process_time() - start, result


def simulate(side: int, path: Path) -> None:
    fit, economy = timed(build_economy, *simulate_nation(side, 0, PARAMETERS))
    shock = Shock(variable="productivity", where=economy.places.ids[side * side // 2], percent=5)
    print(f"Fit {fit:.2f} s, one shock {timed(solve_changes, economy, PARAMETERS, [shock], SOLVER)[0]:.2f} s")
    save_economy(path, economy, PARAMETERS, simulated=True)


def run_sweep(checkout: Path, economy: Path, size: int, folder: Path) -> tuple[float, float, np.ndarray]:
    """Seconds and megabytes for every shock, and the log changes in jobs for those that were solved."""
    counts = [size] if size <= LARGEST_WHOLE or checkout == ROOT else [SAMPLE, 3 * SAMPLE]
    variables = {"PYTHONPATH": str(checkout.resolve() / "src"), "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", SWEEP, str(economy), str(folder / "jobs.npy"), json.dumps(counts)]
    printed = subprocess.run(command, env=os.environ | variables, stdout=subprocess.PIPE, check=True).stdout
    seconds, megabytes = map(float, printed.split())
    return seconds, megabytes, np.load(folder / "jobs.npy")


def against_dense(path: Path, counties: int, sweep_seconds: float, jobs: np.ndarray) -> None:
    saved, size = load_economy(path), len(jobs)
    economy, parameters, rows = saved.economy, saved.parameters, []
    chosen = np.random.default_rng(0).choice(size, counties, replace=False)
    dense, most = partial(solve_dense, economy, parameters), 2000
    for weight in WEIGHTS:
        with suppress(RuntimeError), np.errstate(all="ignore"):
            needed = dense(np.where(np.arange(size) == chosen[0], 1.05, 1), weight=weight, most=most)["iterations"]
            best, most = weight, needed - 1
            print(f"Weight {weight}: {needed} iterations")
    for county in chosen:
        seconds, slow = timed(dense, np.where(np.arange(size) == county, 1.05, 1), weight=best)
        shock = Shock(variable="productivity", where=economy.places.ids[county], percent=5)
        one, alone = timed(solve_changes, economy, parameters, [shock], SOLVER)
        gaps = np.abs(np.log([slow["employment"], alone.ratios()["employment"]]) - jobs[county])
        rows.append((seconds, one, gaps.max()))
    (each, one, _), gap = np.mean(rows, axis=0), np.max(rows, axis=0)[2]
    print(f"Best weight {best} of {WEIGHTS}. The sweep is within {gap:.0e} of the dense and the single solves.")
    for task, slow, fast in (("one shock", each, one), ("every shock", each * size, sweep_seconds)):
        print(f"{task:>11}: dense {slow:9,.1f} s, ours {fast:6.2f} s, {slow / fast:6,.0f} times faster")


@click.command(help=__doc__)
@click.option("--economy", type=Path, help="A saved economy [default: 3,136 simulated counties].")
@click.option("--growth", "sides", type=int, multiple=True, help="Instead, ours alone on a grid with this side.")
@click.option("--release", type=Path, help="A checkout of another commit, such as eeb5aac, to run side by side.")
@click.option("--counties", default=3, show_default=True, help="On how many the dense iteration is timed.")
def main(economy: Path | None, sides: tuple[int, ...], release: Path | None, counties: int) -> None:
    with threadpool_limits(1), tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for side in sides or (56,):
            if economy and not sides:
                path, size = economy, len(load_economy(economy).economy.places)
            else:
                path, size = folder / "economy.json", side * side
                simulate(side, path)
            seconds, megabytes, jobs = run_sweep(ROOT, path, size, folder)
            print(f"{size:,} locations, one thread each: the sweep takes {seconds:,.1f} s and {megabytes:,.0f} MB")
            if release:
                other, megabytes, theirs = run_sweep(release, path, size, folder)
                gap = np.abs(jobs[: len(theirs)] - theirs).max()
                print(f"{release}: {other:,.1f} s and {megabytes:,.0f} MB; ours takes {seconds / other:.2f} of that")
                print(f"Log jobs agree to {gap:.0e}", flush=True)
            if not sides:
                against_dense(path, counties, seconds, jobs)


if __name__ == "__main__":
    main()
