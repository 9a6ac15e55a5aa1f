"""How often ε's interval holds the truth, and the test of equal ε rejects it, in small simulated zones.

Flows are Poisson counts around the model's, which `noise` first multiplies by a log-normal shock for each flow.
"""

import click
import pandas as pd

from spatialmw.city import build_economy, estimate_epsilon
from spatialmw.city.model.compare import equality_of_epsilon
from tests.city.coverage import coverage
from tests.city.zones import make_zone

EPSILON, OTHER, ZONES = 9, 15, 5


def estimates(seeds: range, size: int, noise: float, epsilon: float = EPSILON) -> pd.DataFrame:
    zones = (make_zone(size, seed, epsilon, noise, sample=True) for seed in seeds)
    return pd.concat(estimate_epsilon(build_economy(**zone.tables), jackknife=True).tidy() for zone in zones)


def rejected(studies: list[pd.DataFrame]) -> float:
    return pd.Series([(test := equality_of_epsilon(own)) is not None and test.p_value < 0.05 for own in studies]).mean()


@click.command(help=__doc__)
@click.option("--seeds", default=200)
@click.option("--sizes", default="3,6", help="Locations in a zone.")
@click.option("--draws", default=40, help="For the intervals of a counterfactual; 0 skips them.")
def main(seeds: int, sizes: str, draws: int) -> None:
    for size in map(int, sizes.split(",")):
        for noise in (0, 0.2):
            fits = estimates(range(ZONES * seeds), size, noise)
            others = estimates(range(ZONES * seeds, (ZONES + 1) * seeds), size, noise, OTHER)
            equal = [fits[seed::seeds] for seed in range(seeds)]
            unequal = [pd.concat([own[1:], others[seed : seed + 1]]) for seed, own in enumerate(equal)]
            covered = ((fits["lower"] < EPSILON) & (fits["upper"] > EPSILON)).mean()
            print(
                f"{size} locations, noise {noise}: 95% intervals cover {covered:.1%}; at 5%, {ZONES} equal zones are "
                f"rejected in {rejected(equal):.1%}, and with ε = {OTHER} in one of them in {rejected(unequal):.1%}",
                flush=True,
            )
    if draws:
        covered = coverage(seeds, draws, size=4)
        print(f"90% intervals of a counterfactual, 4 locations:\n{covered.assign(all=covered.mean(axis=1)).mean()}")


if __name__ == "__main__":
    main()
