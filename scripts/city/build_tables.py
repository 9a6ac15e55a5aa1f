"""Build every zone's flows, locations and labor tables."""

from pathlib import Path

import click

from spatialmw.city.steps.study_tables import StudyTables, store_zone_tables
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--city", required=True, type=PATH, help="The city part's folder.")
def main(settings: str, city: Path) -> None:
    store_zone_tables(city, StudyTables.model_validate_json(settings))


if __name__ == "__main__":
    main()
