"""Write a simulated nation in the agencies' formats."""

from pathlib import Path

import click

from spatialmw.config.commuting_study import Sources
from spatialmw.demo.nation_files import write_nation
from spatialmw.pipeline.script import PATH, plain_errors


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--seed", required=True, type=int)
@click.option("--truth", required=True, type=PATH)
@plain_errors
def main(settings: str, seed: int, truth: Path) -> None:
    write_nation(Sources.model_validate_json(settings), seed, truth)


if __name__ == "__main__":
    main()
