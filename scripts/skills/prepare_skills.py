"""Build the skills model's locations and trade costs from raw files."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, SETTINGS, step
from spatialmw.skills.steps.prepare import PrepareSettings, prepare


@step(__doc__)
@SETTINGS
@click.option("--folder", required=True, type=PATH, help="The part's results.")
def main(settings: str, folder: Path) -> None:
    prepare(PrepareSettings.model_validate_json(settings)).store(folder)


if __name__ == "__main__":
    main()
