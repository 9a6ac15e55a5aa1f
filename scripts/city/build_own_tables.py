"""Build every zone's flows, locations and labor tables from a user's own flows."""

from pathlib import Path

import click

from spatialmw.city.steps.own_tables import OwnTableSettings, store_own_tables
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--city", required=True, type=PATH, help="The city part's folder.")
def main(settings: str, city: Path) -> None:
    store_own_tables(city, OwnTableSettings.model_validate_json(settings))


if __name__ == "__main__":
    main()
