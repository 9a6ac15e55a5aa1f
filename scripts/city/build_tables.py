"""Build a zone's flows, locations and labor tables."""

from pathlib import Path

import click

from spatialmw.city.steps.zone_tables import TableSettings, zone_tables
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
def main(settings: str, zone: Path) -> None:
    zone_tables(zone, TableSettings.model_validate_json(settings)).write(zone)


if __name__ == "__main__":
    main()
