"""Recover a zone's amenities and productivity, and check them by solving in levels."""

from pathlib import Path

import click

from spatialmw.config.city import Parameters
from spatialmw.data.storage import labelled, write_csv, write_json
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.city.zone_invert import invert_zone


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
@click.option("--simulated", type=bool, default=False)
@plain_errors
def main(settings: str, zone: Path, simulated: bool) -> None:
    fundamentals, fit = invert_zone(zone, Parameters.model_validate_json(settings))
    write_csv(zone / "fundamentals.csv", labelled(fundamentals, simulated))
    write_json(zone / "fit.json", fit)


if __name__ == "__main__":
    main()
