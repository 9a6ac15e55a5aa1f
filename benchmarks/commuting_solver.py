"""The commuting solvers against the paper's dense damped iteration, at one tolerance, on a 5% productivity shock.

The baseline is vectorised, takes no power of a matrix, and is timed on a few seeded counties and scaled up.
"""

import time
import tracemalloc
from unittest.mock import patch

import click
import numpy as np

from benchmarks.timing import best_seconds
from spatialmw.commuting import Parameters, Shock, Solver, build_economy, solve_changes, sweep
from spatialmw.commuting.demo.nation import simulate_nation
from spatialmw.commuting.model.economy import Economy
from spatialmw.commuting.steps.saved import load_economy
from spatialmw.numerics.chord import Chord
from tests.commuting.dense import solve_dense

SOLVER, PARAMETERS = Solver(tolerance=1e-8), Parameters()
COUNTIES, SAMPLED_SHOCKS = 3, 256


def solve_one(economy: Economy, county: int) -> np.ndarray:
    shock = Shock(variable="productivity", where=economy.places.ids[county], percent=5)
    return solve_changes(economy, PARAMETERS, [shock], SOLVER).ratios()["employment"].to_numpy()


def against_dense(economy: Economy) -> None:
    size, start = len(economy.places), time.perf_counter()
    swept = sweep(economy, PARAMETERS, solver=SOLVER)
    sweep_seconds, dense, single, gaps = time.perf_counter() - start, [], [], []
    for county in np.random.default_rng(0).choice(size, COUNTIES, replace=False):
        start = time.perf_counter()
        slow = solve_dense(economy, PARAMETERS, np.where(np.arange(size) == county, 1.05, 1), tolerance=1e-8)
        dense.append(time.perf_counter() - start)
        single.append(best_seconds(lambda county=county: solve_one(economy, county), 3))
        answers = [slow["employment"], solve_one(economy, county)]
        gaps.append(np.abs(np.log(answers) - swept.employment[county]).max(axis=1))
    each, one = np.mean(dense), np.mean(single)
    print(f"{size:,} locations; the sweep is within {np.max(gaps, axis=0)} of the dense and the single solves")
    for task, slow, fast in (("one shock", each, one), ("every shock", each * size, sweep_seconds)):
        print(f"{task:>11}: dense {slow:9,.1f} s, ours {fast:6.2f} s, {slow / fast:6,.0f} times faster")


def growth(side: int) -> None:
    """Above 5,000 locations the sweep is its factorisation plus a sample of shocks, scaled up."""
    tables, size, set_up = simulate_nation(side, 0, PARAMETERS), side * side, []

    def timed_chord(*arguments: object) -> Chord:
        start = time.perf_counter()
        chord = Chord(*arguments)
        set_up.append(time.perf_counter() - start)
        return chord

    tracemalloc.start()
    fit = best_seconds(lambda: build_economy(*tables), 1)
    economy = build_economy(*tables)
    one, small = best_seconds(lambda: solve_one(economy, size // 2), 2), tracemalloc.get_traced_memory()[1]
    print(f"{size:6,}: fit {fit:.2f} s, one shock {one:.3f} s in {small / 1e6:,.0f} MB", flush=True)
    count = size if size <= 5000 else SAMPLED_SHOCKS
    zones = [code if place < count else None for place, code in enumerate(economy.places.ids)]
    with patch.dict(sweep.__globals__, Chord=timed_chord):
        seconds = best_seconds(lambda: sweep(economy, PARAMETERS, zones=zones), 1)
    seconds = set_up[0] + (seconds - set_up[0]) * size / count
    large = tracemalloc.get_traced_memory()[1] + 8 * size * (size - count)
    tracemalloc.stop()
    print(f"{size:6,}: sweep {seconds:,.1f} s in {large / 1e6:,.0f} MB")


@click.command(help=__doc__)
@click.option("--economy", help="A saved economy [default: 3,136 simulated counties].")
@click.option("--growth", "sides", type=int, multiple=True, help="Instead, time and memory on a grid with this side.")
def main(economy: str | None, sides: tuple[int, ...]) -> None:
    for side in sides:
        growth(side)
    if not sides:
        against_dense(load_economy(economy).economy if economy else build_economy(*simulate_nation(56, 0, PARAMETERS)))


if __name__ == "__main__":
    main()
