"""Give each block its county and its distance from each neighbouring state."""

from pathlib import Path

import click

from spatialmw.border.steps.blocks import BlockSettings, locate_blocks
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--sample", required=True, type=PATH, help="The sample's folder.")
def main(settings: str, sample: Path) -> None:
    locate_blocks(BlockSettings.model_validate_json(settings), sample / "blocks")


if __name__ == "__main__":
    main()
