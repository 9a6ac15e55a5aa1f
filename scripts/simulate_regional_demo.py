"""Write simulated workers in the formats of the CPS and RAIS."""

from pathlib import Path

import click

from spatialmw.demo.regional import write_demo
from spatialmw.pipeline.script import PATH, plain_errors


@click.command(help=__doc__)
@click.option("--seed", required=True, type=int)
@click.option("--out", required=True, type=PATH)
@plain_errors
def main(seed: int, out: Path) -> None:
    write_demo(out, seed)


if __name__ == "__main__":
    main()
