"""Recompute the simulation tables of Haanwinckel (2025)."""

from pathlib import Path

import click

from spatialmw.data.storage import write_parquet
from spatialmw.pipeline.script import PATH, step
from spatialmw.regional.steps.published import simulate_tables


@step(__doc__)
@click.option("--replications", required=True, type=int)
@click.option("--seed", required=True, type=int)
@click.option("--out", required=True, type=PATH)
def main(replications: int, seed: int, out: Path) -> None:
    write_parquet(out, simulate_tables(replications, seed))


if __name__ == "__main__":
    main()
