"""Shock each county, and each commuting zone, in turn."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.commuting.elasticities import SweepSettings, sweep_study


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--folder", required=True, type=PATH, help="The part's results.")
@plain_errors
def main(settings: str, folder: Path) -> None:
    sweep_study(SweepSettings.model_validate_json(settings), folder)


if __name__ == "__main__":
    main()
