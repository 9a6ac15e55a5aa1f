"""Estimate every zone's ε by Poisson maximum likelihood and by GMM."""

from pathlib import Path

import click

from spatialmw.city.steps.naming import in_zone
from spatialmw.city.steps.zone_estimate import estimate_zone
from spatialmw.data.storage import write_json
from spatialmw.pipeline.script import PATH, step


@step(__doc__)
@click.option("--zone", "zones", multiple=True, type=PATH, help="A zone's folder. Repeat it for each.")
@click.option("--housing-share", default=0.4, type=float)
@click.option("--intervals", default=False, type=bool, help="Add the jackknife error from which intervals draw ε.")
@click.option("--by-year", default=False, type=bool, help="Add each year's own estimate.")
def main(zones: tuple[Path, ...], housing_share: float, intervals: bool, by_year: bool) -> None:
    for zone in zones:
        with in_zone(zone.name):
            write_json(zone / "epsilon.json", estimate_zone(zone, housing_share, intervals=intervals, by_year=by_year))


if __name__ == "__main__":
    main()
