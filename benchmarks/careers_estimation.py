"""All 66 parameters of the careers model, from the neutral start, on simulated panels of the paper's size."""

import time

import click
import numpy as np

from spatialmw.careers import estimate, preset, simulate, solve
from spatialmw.careers.model.economy import ESTIMABLE
from spatialmw.careers.model.estimate import neutral_start
from spatialmw.careers.model.likelihood import Likelihood

WORKERS = {"college": 586, "high_school": 675}


@click.command(help=__doc__)
@click.option("--panels", default=1, help="For each sample.")
def main(panels: int) -> None:
    covered = []
    for sample, workers in WORKERS.items():
        truth = preset(sample)
        for seed in range(panels):
            panel = simulate(solve(truth), workers, seed, observed=0.25)
            at_truth = Likelihood(panel)(truth).sum()
            start = time.process_time()
            found = estimate(panel)
            seconds, table = time.process_time() - start, found.tidy()
            ours, first = (
                np.abs(economy.vector() - truth.vector())[ESTIMABLE] / table["std_error"]
                for economy in (found.economy, neutral_start(panel))
            )
            covered.append((ours <= 2).mean())
            print(
                f"{sample}, seed {seed}: {(ours <= 2).sum()} of 66 within two standard errors (at the start, "
                f"{(first <= 2).sum()}); {found.convergence.iterations} iterations, {seconds:.0f} s of CPU; log "
                f"likelihood {found.log_likelihood - at_truth:+.1f} on the truth's; "
                f"{((found.high_type > 0.5) == panel.types).mean():.0%} of types right",
                flush=True,
            )
    print(f"In all: {np.mean(covered):.1%} within two standard errors")


if __name__ == "__main__":
    main()
