"""Compare one group's estimated model with its data, and run the eight counterfactuals."""

from pathlib import Path

import click

from spatialmw.careers.settings import Counterfactuals
from spatialmw.careers.steps.estimation import decompose_group
from spatialmw.config.files import TableFile
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--folder", required=True, type=PATH, help="The part's results.")
@click.option("--group", required=True)
@click.option("--truth", help="The preset that simulated the histories.")
@click.option("--scores", default="null", help="The table of test scores, as JSON.")
def main(settings: str, folder: Path, group: str, truth: str | None, scores: str) -> None:
    file = None if scores == "null" else TableFile.model_validate_json(scores)
    decompose_group(folder, group, Counterfactuals.model_validate_json(settings), truth, file)


if __name__ == "__main__":
    main()
