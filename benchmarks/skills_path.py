"""The paper's 500 trade-cost experiments on 1,267 locations, against appendix D started afresh for each."""

import time

import numpy as np

from benchmarks.timing import best_seconds
from spatialmw.skills import Parameters, invert, trade_cost_path
from spatialmw.skills.model.trade import Trade
from tests.skills import appendix_d
from tests.skills.economies import random_economy

PLACES, TIMES = 1267, np.linspace(1, 5, 501)[1:]


def main() -> None:
    economy, parameters = random_economy(PLACES), Parameters()
    inversion = invert(economy, parameters)
    path = trade_cost_path(inversion, TIMES)
    ours = best_seconds(lambda: trade_cost_path(inversion, TIMES), 5)

    # The baseline has the same tolerance, the same routine for d^(1−σ), and one matrix product an iteration.
    fundamentals = appendix_d.invert(economy.workers, economy.wages, economy.trade_costs, parameters)
    start, solved = time.perf_counter(), []
    for times in TIMES:
        kernel = Trade.at(economy.trade_costs, parameters.sigma, times).away
        np.fill_diagonal(kernel, 1.0)
        solved.append(appendix_d.solve(*fundamentals, inversion.fundamentals.totals, kernel, parameters))
    theirs = time.perf_counter() - start
    workers, _, _, iterations = zip(*solved, strict=True)
    print(f"appendix D afresh: {theirs:.2f} s, {np.mean(iterations):.0f} iterations an experiment")
    print(f"trade_cost_path:   {ours:.2f} s, {path.solves} solves")
    print(
        f"{theirs / ours:.1f} times faster; largest gap in log workers {abs(np.log(path.workers / workers)).max():.0e}"
    )


if __name__ == "__main__":
    main()
