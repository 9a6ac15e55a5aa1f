"""Shock each county, and each commuting zone, in turn."""

from pathlib import Path

import click

from spatialmw.commuting.steps.elasticities import SweepSettings, sweep_study
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--folder", required=True, type=PATH, help="The part's results.")
def main(settings: str, folder: Path) -> None:
    sweep_study(SweepSettings.model_validate_json(settings), folder)


if __name__ == "__main__":
    main()
