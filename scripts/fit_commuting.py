"""Fit the commuting model to the raw files, and estimate gravity and ε."""

from pathlib import Path

import click

from spatialmw.config.commuting_study import Sources
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.commuting.fit import fit_study


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--simulated", required=True, type=bool)
@click.option("--folder", required=True, type=PATH, help="The part's results.")
@plain_errors
def main(settings: str, simulated: bool, folder: Path) -> None:
    fit_study(Sources.model_validate_json(settings), simulated, folder)


if __name__ == "__main__":
    main()
