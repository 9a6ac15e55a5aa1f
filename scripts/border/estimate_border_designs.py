"""Run every border regression that a sample allows."""

from pathlib import Path

import click

from spatialmw.border.steps.panel import BorderSample
from spatialmw.border.steps.regressions import estimate_all
from spatialmw.data.storage import labelled, write_csv, write_json
from spatialmw.notes import notes_to_records
from spatialmw.pipeline.script import PATH, step


@step(__doc__)
@click.option("--sample", required=True, type=PATH, help="The sample's folder.")
@click.option("--poisson", required=True, type=bool)
def main(sample: Path, poisson: bool) -> None:
    data = BorderSample.load(sample)
    estimates, notes = estimate_all(data, poisson)
    write_csv(sample / "estimates.csv", labelled(estimates, data.facts["simulated"]))
    write_json(sample / "estimates.json", {"notes": notes_to_records(notes)})


if __name__ == "__main__":
    main()
