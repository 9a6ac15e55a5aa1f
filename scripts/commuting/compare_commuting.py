"""Set the commuting model's results beside the paper's, or beside a simulation's truth."""

from pathlib import Path

import click

from spatialmw.commuting.steps.compare import compare_study
from spatialmw.pipeline.script import PATH, step


@step(__doc__)
@click.option("--folder", required=True, type=PATH, help="The part's results.")
@click.argument("truth", required=False, type=PATH)
def main(folder: Path, truth: Path | None) -> None:
    compare_study(folder, truth)


if __name__ == "__main__":
    main()
