"""Set a sample's estimates beside those of Pérez Pérez (2022)."""

from pathlib import Path

import click

from spatialmw.border.steps.published import versus_published
from spatialmw.border.steps.regressions import read_estimates
from spatialmw.data.storage import labelled, read_json, write_csv
from spatialmw.pipeline.script import PATH, step


@step(__doc__)
@click.option("--sample", required=True, type=PATH, help="The sample's folder.")
@click.option("--out", required=True, type=PATH)
def main(sample: Path, out: Path) -> None:
    simulated = read_json(sample / "sample.json")["simulated"]
    write_csv(out, labelled(versus_published(read_estimates(sample)), simulated))


if __name__ == "__main__":
    main()
