"""A $15 minimum in simulated nations of up to 100 times the US's commuting pairs, each in a process of its own.

Building the baseline is timed against solving it, and the Newton step against the direct one that a single zone uses.
"""

import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any
from unittest.mock import patch

import click
import numpy as np
import pandas as pd

from benchmarks.timing import best_seconds
from spatialmw.city import Parameters, Shock, Solver, build_economy, solve_changes
from tests.city.nations import make_nation

COUNTIES, NEIGHBOURS = 3143, 43  # as many pairs as the ACS flows have
Nation = tuple[int, int, float, float]  # locations, neighbours, spacing in km, noise
NATIONS = [
    (COUNTIES, NEIGHBOURS, 45.0, 0.0),
    *((COUNTIES * times, NEIGHBOURS, 45.0, 0.25) for times in (1, 3, 10, 100)),
    *((COUNTIES * times, 10 * NEIGHBOURS, 20.0, 0.25) for times in (1, 10)),
]
PARAMETERS = Parameters(epsilon=3.3, scale_elasticity=1, bite=0.25)
SHOCKS, SOLVER = [Shock(variable="minimum_wage", level=15)], Solver(tolerance=1e-8)


def peak_gb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def measure(source: Path | Nation) -> tuple[str, pd.DataFrame]:
    """A line of timings, and the answer. It uses only what every release has."""
    if isinstance(source, Path):
        tables = {name: pd.read_parquet(source / f"{name}.parquet") for name in ("flows", "locations", "labor")}
    else:
        tables = make_nation(*source[:2], spacing_km=source[2], noise=source[3])
    start = time.process_time()
    economy = build_economy(**tables)
    built = time.process_time()
    result = solve_changes(economy, PARAMETERS, SHOCKS, solver=SOLVER)
    seconds, pairs, record = time.process_time() - built, len(economy.observed.pairs.cost), result.convergence
    return (
        f"{len(economy.places):>7,} locations {pairs:>10,} pairs: "
        f"baseline {built - start:6.2f} s, solve {seconds:5.2f} s ({1e6 * seconds / pairs:.1f} µs a pair), "
        f"ratio {(built - start) / seconds:.2f}, {record.iterations} steps to {record.residual:.0e}, {peak_gb():.2f} GB"
    ), result.tidy().select_dtypes("number")


def apart(work: Callable[..., Any], *arguments: Any, release: Path | None = None) -> Any:
    """In a new process, which takes its packages from this one's path."""
    path = [str(release.resolve()), *sys.path] if release else sys.path
    with patch.object(sys, "path", path), ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        return pool.submit(work, *arguments).result()


def against_direct() -> str:
    # Not at the top, since the first release has these modules elsewhere.
    from spatialmw.city.model import reduced
    from spatialmw.city.model.shocks import combine_shocks
    from spatialmw.city.model.solve import baseline_state

    economy = build_economy(**make_nation(COUNTIES, NEIGHBOURS))
    before = baseline_state(economy, PARAMETERS, "observed")
    policy = combine_shocks(SHOCKS, before.markets, economy.places, economy.groups)
    state = policy.applied_to(before.markets).evaluate(before.unknowns)
    ours, steps = best_seconds(state.newton_step, 3), [state.newton_step()]
    with patch.object(reduced, "MOST_DENSE", COUNTIES):
        direct = best_seconds(lambda: steps.append(state.newton_step()), 1)
    return (
        f"One Newton step at {COUNTIES:,} locations: {ours:.3f} s. The direct one: {direct:.1f} s, {direct / ours:.0f} "
        f"times as long, and {peak_gb():.2f} GB; they differ by {np.abs(steps[0] - steps[1]).max():.0e}"
    )


@click.command(help=__doc__)
@click.option("--tables", type=click.Path(exists=True, path_type=Path), help="Also a study's results/STUDY/national.")
@click.option("--release", type=click.Path(exists=True, path_type=Path), help="An earlier release, or its src folder.")
@click.option("--most-pairs", default=14_000_000, show_default=True, help="Leave out the nations with more.")
def main(tables: Path | None, release: Path | None, most_pairs: int) -> None:
    if release and (release / "src").is_dir():
        release /= "src"
    if release and not (release / "spatialmw").is_dir():
        raise click.BadParameter(f"{release} has no spatialmw package.", param_hint="--release")
    nations = [nation for nation in NATIONS if nation[0] * nation[1] <= most_pairs]
    print("CPU seconds; memory is the process's peak, tables included.")
    for source in [tables, *nations] if tables else nations:
        line, ours = apart(measure, source)
        print(f"{'real' if isinstance(source, Path) else f'noise {source[3]}':<11}{line}", flush=True)
        if release:
            line, theirs = apart(measure, source, release=release)
            gaps = ((ours - theirs).abs() / (1 + theirs.abs())).max(axis=1)
            middle, most, worst = gaps.quantile([0.5, 0.99, 1])
            print(f"{'  release':<11}{line}")
            print(f"  answers differ by {middle:.0e} in the median, {most:.0e} in 99%, {worst:.0e} at most", flush=True)
    print(apart(against_direct))


if __name__ == "__main__":
    main()
