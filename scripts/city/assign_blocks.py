"""Group the crosswalks' blocks into every zone's locations."""

from pathlib import Path

import click

from spatialmw.city.steps.study_blocks import StudyBlocks, store_blocks
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--city", required=True, type=PATH, help="The city part's folder.")
def main(settings: str, city: Path) -> None:
    store_blocks(city, StudyBlocks.model_validate_json(settings))


if __name__ == "__main__":
    main()
