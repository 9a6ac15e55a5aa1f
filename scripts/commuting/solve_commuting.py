"""Solve the national counterfactuals."""

from pathlib import Path

import click

from spatialmw.commuting.steps.counterfactuals import CounterfactualSettings, solve_study
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--folder", required=True, type=PATH, help="The part's results.")
def main(settings: str, folder: Path) -> None:
    solve_study(CounterfactualSettings.model_validate_json(settings), folder)


if __name__ == "__main__":
    main()
