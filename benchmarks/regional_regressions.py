"""The batched Monte Carlo regressions against a loop over pyfixest, on the same replications of Table 1, panel B.

Each side gets the simulated outcomes ready made, and returns four average effects with clustered errors. pyfixest
takes the four outcomes in one call, on a frame built beforehand, with its copying and storing of data switched off.
"""

import numpy as np
import pyfixest

from benchmarks.timing import best_seconds
from spatialmw.regional import NormalProcess, simulate
from spatialmw.regional.model.batched import average_effects
from spatialmw.regional.model.designs import DESIGNS, outcome_of
from spatialmw.regional.model.economy import draw_economies
from spatialmw.regional.model.simulate import BLOCK, regression_data
from tests.regional.worlds import one_panel, with_terms

REPLICATIONS, LOOPED, REGIONS = 1000, 20, 200
TERMS = {"effective_mw": ["k", "k2"], "fraction_affected": ["fa"]}
OUTCOMES = ("emp", "p10_p50", "p25_p50", "p90_p50")


def compare(name: str) -> None:
    random, terms = np.random.default_rng(0), TERMS[name]
    blocks = [draw_economies(NormalProcess(), BLOCK, REGIONS, random) for _ in range(REPLICATIONS // BLOCK)]
    data = [regression_data(block) for block in blocks]
    frames = [
        with_terms(one_panel(blocks[0], number))[["year", *terms]].assign(
            region=np.tile(np.arange(REGIONS), 2),
            **{outcome: outcome_of(data[0], outcome)[:, number].ravel() for outcome in OUTCOMES},
        )
        for number in range(LOOPED)
    ]
    changes = [np.diff(frame.groupby("year")[terms].mean(), axis=0)[0] for frame in frames]
    formula = f"{' + '.join(OUTCOMES)} ~ {' + '.join(terms)} | region + year"

    def batched() -> list[tuple[np.ndarray, np.ndarray]]:
        return [average_effects(DESIGNS[name], block, OUTCOMES) for block in data]

    def looped() -> list[list[tuple[float, float]]]:
        found = []
        for frame, g in zip(frames, changes, strict=True):
            fits = pyfixest.feols(formula, frame, vcov={"CRV1": "region"}, copy_data=False, store_data=False)
            found.append([(g @ fit._beta_hat, np.sqrt(g @ fit._vcov @ g)) for fit in fits.to_list()])
        return found

    difference = np.abs(np.stack(batched()[0], axis=-1)[:LOOPED] - looped()).max()
    ours, theirs = best_seconds(batched, 10) / REPLICATIONS, best_seconds(looped, 3) / LOOPED
    print(
        f"{name}: {1e3 * ours:.4f} ms a replication batched, {1e3 * theirs:.1f} ms looped, "
        f"{theirs / ours:,.0f} times faster; largest difference {difference:.0e}"
    )


def main() -> None:
    for name in TERMS:
        compare(name)
    seconds = best_seconds(lambda: simulate(NormalProcess(), list(TERMS)), 3)
    print(f"A whole experiment, drawing included: {seconds:.2f} s for {REPLICATIONS:,} replications")


if __name__ == "__main__":
    main()
