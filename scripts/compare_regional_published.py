"""Set the simulated tables and the sweep beside the published cells."""

from pathlib import Path

import click

from spatialmw.data.storage import labelled, read_parquet, write_csv
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.regional.published import versus_published


@click.command(help=__doc__)
@click.option("--out", required=True, type=PATH)
@click.argument("tables", type=PATH)
@click.argument("sweeps", type=PATH, nargs=-1)
@plain_errors
def main(out: Path, tables: Path, sweeps: tuple[Path, ...]) -> None:
    compared = versus_published(read_parquet(tables), [read_parquet(path) for path in sweeps])
    write_csv(out, labelled(compared, simulated=True))


if __name__ == "__main__":
    main()
