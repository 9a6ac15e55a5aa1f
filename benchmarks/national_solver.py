"""A $15 minimum in simulated nations of up to ten times the US's commuting pairs, each in a process of its own.

The baseline is the direct Newton step that a single zone uses, on the same nation.
"""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest.mock import patch

import click
import numpy as np
import pandas as pd

from benchmarks.timing import best_seconds
from spatialmw.city import Parameters, Shock, Solver, build_economy, solve_changes
from spatialmw.city.model import reduced
from spatialmw.city.model.shocks import combine_shocks
from spatialmw.city.model.solve import baseline_state
from tests.city.nations import make_nation

COUNTIES, NEIGHBOURS = 3143, 43  # as many pairs as the ACS flows have
PARAMETERS = Parameters(epsilon=3.3, scale_elasticity=1, bite=0.25)
SHOCKS, SOLVER = [Shock(variable="minimum_wage", level=15)], Solver(tolerance=1e-8)


def peak_gb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def measure(source: Path | tuple[int, int, float]) -> str:
    if isinstance(source, Path):
        tables = {name: pd.read_parquet(source / f"{name}.parquet") for name in ("flows", "locations", "labor")}
    else:
        tables = make_nation(*source[:2], spacing_km=source[2])
    start = time.process_time()
    economy = build_economy(**tables)
    built = time.process_time()
    record = solve_changes(economy, PARAMETERS, SHOCKS, solver=SOLVER).convergence
    seconds, pairs = time.process_time() - built, len(economy.observed.pairs.cost)
    return (
        f"{len(economy.places):>7,} locations {pairs:>10,} pairs: baseline {built - start:5.1f} s, "
        f"solve {seconds:5.2f} s ({1e6 * seconds / pairs:.1f} µs a pair), "
        f"{record.iterations} steps to {record.residual:.0e}, {peak_gb():.2f} GB"
    )


def against_direct() -> str:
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
def main(tables: Path | None) -> None:
    sources = [(COUNTIES * times, NEIGHBOURS, 45.0) for times in (1, 3, 10)] + [(COUNTIES, 10 * NEIGHBOURS, 20.0)]
    print("CPU seconds; memory is the process's peak, tables included.")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for line in pool.map(measure, [tables, *sources] if tables else sources):
            print(line, flush=True)
        print(pool.submit(against_direct).result())


if __name__ == "__main__":
    main()
