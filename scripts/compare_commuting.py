"""Set the commuting model's results beside the paper's, or beside a simulation's truth."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.commuting.compare import compare_study


@click.command(help=__doc__)
@click.option("--folder", required=True, type=PATH, help="The part's results.")
@click.argument("truth", required=False, type=PATH)
@plain_errors
def main(folder: Path, truth: Path | None) -> None:
    compare_study(folder, truth)


if __name__ == "__main__":
    main()
