"""Estimate the careers model on one education group, resuming from its checkpoint if there is one."""

from pathlib import Path

import click

from spatialmw.careers.settings import Search
from spatialmw.careers.steps.estimation import estimate_group
from spatialmw.errors import SpatialMWError
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--folder", required=True, type=PATH, help="The part's results.")
@click.option("--group", required=True)
@click.option("--truth", help="The preset that simulated the histories.")
def main(settings: str, folder: Path, group: str, truth: str | None) -> None:
    try:
        estimate_group(folder, group, Search.model_validate_json(settings), truth, click.echo)
    except SpatialMWError as error:
        raise type(error)(f"careers.estimate.{group}: {error}") from None


if __name__ == "__main__":
    main()
