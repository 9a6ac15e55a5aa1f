"""Fit the commuting model to the raw files, and estimate gravity and ε."""

from pathlib import Path

import click

from spatialmw.commuting.settings import Sources
from spatialmw.commuting.steps.fit import fit_study
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--simulated", required=True, type=bool)
@click.option("--folder", required=True, type=PATH, help="The part's results.")
def main(settings: str, simulated: bool, folder: Path) -> None:
    fit_study(Sources.model_validate_json(settings), simulated, folder)


if __name__ == "__main__":
    main()
