"""Write the border demo's simulated files, in the agencies' formats."""

from pathlib import Path

import click

from spatialmw.border.demo.files import write_border_demo
from spatialmw.pipeline.script import PATH, step


@step(__doc__)
@click.option("--seed", required=True, type=int)
@click.option("--out", required=True, type=PATH)
def main(seed: int, out: Path) -> None:
    write_border_demo(out, seed)


if __name__ == "__main__":
    main()
