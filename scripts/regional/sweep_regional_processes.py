"""Draw and simulate some of the sweep's random processes."""

from pathlib import Path

import click

from spatialmw.data.storage import write_parquet
from spatialmw.pipeline.script import PATH, step
from spatialmw.regional.model.sweep import run_processes


@step(__doc__)
@click.option("--numbers", required=True, type=(int, int), help="The first, and one past the last.")
@click.option("--replications", required=True, type=int)
@click.option("--seed", required=True, type=int)
@click.option("--out", required=True, type=PATH)
def main(numbers: tuple[int, int], replications: int, seed: int, out: Path) -> None:
    write_parquet(out, run_processes(range(*numbers), replications, seed))


if __name__ == "__main__":
    main()
