"""Group the crosswalks' blocks into a zone's locations."""

from pathlib import Path

import click

from spatialmw.data.storage import write_json, write_parquet
from spatialmw.notes import notes_to_records
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.city.zone_blocks import BlockSettings, zone_blocks


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
@plain_errors
def main(settings: str, zone: Path) -> None:
    blocks, notes = zone_blocks(BlockSettings.model_validate_json(settings))
    write_parquet(zone / "blocks.parquet", blocks)
    write_json(zone / "blocks.json", {"notes": notes_to_records(notes)})


if __name__ == "__main__":
    main()
