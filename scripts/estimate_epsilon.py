"""Estimate a zone's ε by Poisson maximum likelihood."""

from pathlib import Path

import click

from spatialmw.data.storage import write_json
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.city.zone_estimate import estimate_zone


@click.command(help=__doc__)
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
@plain_errors
def main(zone: Path) -> None:
    write_json(zone / "epsilon.json", estimate_zone(zone))


if __name__ == "__main__":
    main()
