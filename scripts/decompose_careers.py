"""Compare one group's estimated model with its data, and run the eight counterfactuals."""

from pathlib import Path

import click

from spatialmw.config.careers_study import Counterfactuals
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.careers.estimation import decompose_group


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--folder", required=True, type=PATH, help="The part's results.")
@click.option("--group", required=True)
@click.option("--truth", help="The preset that simulated the histories.")
@plain_errors
def main(settings: str, folder: Path, group: str, truth: str | None) -> None:
    decompose_group(folder, group, Counterfactuals.model_validate_json(settings), truth)


if __name__ == "__main__":
    main()
