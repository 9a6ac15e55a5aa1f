"""Build the flows, locations and labor tables of every treated zone."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.city.many_tables import build_zones
from spatialmw.studies.city.zone_tables import TableSettings


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--folder", required=True, type=PATH, help="The many-city study's folder.")
@plain_errors
def main(settings: str, folder: Path) -> None:
    build_zones(folder, TableSettings.model_validate_json(settings))


if __name__ == "__main__":
    main()
