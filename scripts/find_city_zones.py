"""Find the commuting zones of the treated counties and cities, and their blocks."""

from pathlib import Path

import click

from spatialmw.data.storage import write_json, write_parquet
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.city.many_zones import FindSettings, find_zones


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--folder", required=True, type=PATH, help="The many-city study's folder.")
@plain_errors
def main(settings: str, folder: Path) -> None:
    found = find_zones(FindSettings.model_validate_json(settings))
    write_parquet(folder / "blocks.parquet", found.blocks)
    write_json(folder / "zones.json", found.record)


if __name__ == "__main__":
    main()
