"""Write a simulated nation in the agencies' formats."""

from pathlib import Path

import click

from spatialmw.commuting.demo.files import write_nation
from spatialmw.commuting.settings import Sources
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--seed", required=True, type=int)
@click.option("--truth", required=True, type=PATH)
def main(settings: str, seed: int, truth: Path) -> None:
    write_nation(Sources.model_validate_json(settings), seed, truth)


if __name__ == "__main__":
    main()
