"""Build a zone's flows, locations and labor tables."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.city.zone_tables import TableSettings, zone_tables


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
@plain_errors
def main(settings: str, zone: Path) -> None:
    zone_tables(zone, TableSettings.model_validate_json(settings)).write(zone)


if __name__ == "__main__":
    main()
