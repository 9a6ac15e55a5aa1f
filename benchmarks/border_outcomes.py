"""How often the designs for jobs and pay cover a planted effect, constant or growing, over many simulated panels.

python -m benchmarks.border_outcomes [--seeds 200] [--state-shock 0.01]
"""

import click
import pandas as pd

from benchmarks.border_coverage import summarise
from spatialmw.border import elasticities, simulate_outcomes
from spatialmw.border.model.staggered import Rises

OWN_WAGE, HORIZON = -0.5, 3
CONSTANT, GROWING = (0.2,), (0.05,) * 12  # both reach 0.2 in year 3, and the second grows on
TRUTH = {"pay": 0.2, "jobs": 0.2 * OWN_WAGE, "own_wage": OWN_WAGE}


def outcome_draws(seeds: range, **world: float) -> pd.DataFrame:
    """The truth is the elasticity three years after a rise."""
    draws = []
    for seed in seeds:
        for effect, response in (("constant", CONSTANT), ("growing", GROWING)):
            panel, neighbors = simulate_outcomes(seed, response, OWN_WAGE, **world)
            # The event study's errors do not depend on the path of the effect, so it is run on the harder one.
            fits = (
                [elasticities(panel, neighbors)]
                if effect == "constant"
                else [elasticities(panel.drop(columns="pay")), Rises.of(panel).elasticities(HORIZON)]
            )
            draws += [fit.assign(case=f"{effect}, " + fit["design"] + ", " + fit["outcome"]) for fit in fits]
    return pd.concat(draws).assign(truth=lambda rows: rows["outcome"].map(TRUTH))


@click.command(help=__doc__)
@click.option("--seeds", default=200)
@click.option("--state-shock", default=0.01, help="The size of yearly shocks to a whole state's jobs and pay.")
def main(seeds: int, state_shock: float) -> None:
    print(summarise(outcome_draws(range(seeds), state_shock=state_shock)).round(3).to_string())


if __name__ == "__main__":
    main()
