"""Find the commuting zones of the treated counties and cities, and their blocks."""

from pathlib import Path

import click

from spatialmw.city.many.steps.zones import FindSettings, find_zones
from spatialmw.data.storage import write_json, write_parquet
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--folder", required=True, type=PATH, help="The many-city study's folder.")
def main(settings: str, folder: Path) -> None:
    found = find_zones(FindSettings.model_validate_json(settings))
    write_parquet(folder / "blocks.parquet", found.blocks)
    write_json(folder / "zones.json", found.record)


if __name__ == "__main__":
    main()
