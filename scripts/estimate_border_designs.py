"""Run every border regression that a sample allows."""

from pathlib import Path

import click

from spatialmw.data.storage import labelled, write_csv, write_json
from spatialmw.notes import notes_to_records
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.border.analysis import estimate_all
from spatialmw.studies.border.panel import BorderSample


@click.command(help=__doc__)
@click.option("--sample", required=True, type=PATH, help="The sample's folder.")
@click.option("--poisson", required=True, type=bool)
@plain_errors
def main(sample: Path, poisson: bool) -> None:
    data = BorderSample.load(sample)
    estimates, notes = estimate_all(data, poisson)
    write_csv(sample / "estimates.csv", labelled(estimates, data.facts["simulated"]))
    write_json(sample / "estimates.json", {"notes": notes_to_records(notes)})


if __name__ == "__main__":
    main()
