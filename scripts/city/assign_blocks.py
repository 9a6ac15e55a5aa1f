"""Group the crosswalks' blocks into a zone's locations."""

from pathlib import Path

import click

from spatialmw.city.steps.zone_blocks import BlockSettings, zone_blocks
from spatialmw.data.storage import write_json, write_parquet
from spatialmw.notes import notes_to_records
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
def main(settings: str, zone: Path) -> None:
    blocks, notes = zone_blocks(BlockSettings.model_validate_json(settings))
    write_parquet(zone / "blocks.parquet", blocks)
    write_json(zone / "blocks.json", {"notes": notes_to_records(notes)})


if __name__ == "__main__":
    main()
