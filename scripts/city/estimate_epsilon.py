"""Estimate a zone's ε by Poisson maximum likelihood and by GMM."""

from pathlib import Path

import click

from spatialmw.city.steps.zone_estimate import estimate_zone
from spatialmw.data.storage import write_json
from spatialmw.pipeline.script import PATH, step


@step(__doc__)
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
@click.option("--housing-share", default=0.4, type=float)
@click.option("--intervals", default=False, type=bool, help="Add the jackknife error from which intervals draw ε.")
def main(zone: Path, housing_share: float, intervals: bool) -> None:
    write_json(zone / "epsilon.json", estimate_zone(zone, housing_share, intervals=intervals))


if __name__ == "__main__":
    main()
