"""Write simulated workers in the formats of the CPS and RAIS."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, step
from spatialmw.regional.demo.files import write_demo


@step(__doc__)
@click.option("--seed", required=True, type=int)
@click.option("--out", required=True, type=PATH)
def main(seed: int, out: Path) -> None:
    write_demo(out, seed)


if __name__ == "__main__":
    main()
