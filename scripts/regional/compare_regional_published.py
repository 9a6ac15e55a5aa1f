"""Set the simulated tables and the sweep beside the published cells."""

from pathlib import Path

import click

from spatialmw.data.storage import labelled, read_parquet, write_csv
from spatialmw.pipeline.script import PATH, step
from spatialmw.regional.steps.published import versus_published


@step(__doc__)
@click.option("--out", required=True, type=PATH)
@click.argument("tables", type=PATH)
@click.argument("sweeps", type=PATH, nargs=-1)
def main(out: Path, tables: Path, sweeps: tuple[Path, ...]) -> None:
    compared = versus_published(read_parquet(tables), [read_parquet(path) for path in sweeps])
    write_csv(out, labelled(compared, simulated=True))


if __name__ == "__main__":
    main()
