"""Set the demo's estimates beside what was planted."""

from pathlib import Path

import click

from spatialmw.data.storage import labelled, write_csv
from spatialmw.demo.truth import TruthSettings, versus_truth
from spatialmw.pipeline.script import PATH, plain_errors


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--city", required=True, type=PATH, help="The city part's folder.")
@plain_errors
def main(settings: str, city: Path) -> None:
    table = versus_truth(city, TruthSettings.model_validate_json(settings))
    write_csv(city / "versus_truth.csv", labelled(table, simulated=True))


if __name__ == "__main__":
    main()
