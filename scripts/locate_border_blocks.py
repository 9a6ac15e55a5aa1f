"""Give each block its county and its distance from each neighbouring state."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.border.blocks import BlockSettings, locate_blocks


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--sample", required=True, type=PATH, help="The sample's folder.")
@plain_errors
def main(settings: str, sample: Path) -> None:
    locate_blocks(BlockSettings.model_validate_json(settings), sample / "blocks")


if __name__ == "__main__":
    main()
