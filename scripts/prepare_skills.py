"""Build the skills model's locations and trade costs from raw files."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.skills.prepare import PrepareSettings, prepare


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--folder", required=True, type=PATH, help="The part's results.")
@plain_errors
def main(settings: str, folder: Path) -> None:
    prepare(PrepareSettings.model_validate_json(settings)).store(folder)


if __name__ == "__main__":
    main()
