"""Build the flows, locations and labor tables of every treated zone."""

from pathlib import Path

import click

from spatialmw.city.many.steps.tables import build_zones
from spatialmw.city.steps.zone_tables import TableSettings
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--folder", required=True, type=PATH, help="The many-city study's folder.")
def main(settings: str, folder: Path) -> None:
    build_zones(folder, TableSettings.model_validate_json(settings))


if __name__ == "__main__":
    main()
