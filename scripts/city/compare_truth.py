"""Set the demo's estimates beside what was planted."""

from pathlib import Path

import click

from spatialmw.city.demo.truth import TruthSettings, versus_truth
from spatialmw.data.storage import labelled, write_csv
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--city", required=True, type=PATH, help="The city part's folder.")
def main(settings: str, city: Path) -> None:
    table = versus_truth(city, TruthSettings.model_validate_json(settings))
    write_csv(city / "versus_truth.csv", labelled(table, simulated=True))


if __name__ == "__main__":
    main()
