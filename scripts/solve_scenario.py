"""Solve one of a study's scenarios on its zone."""

from pathlib import Path

import click

from spatialmw.errors import SpatialMWError
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.city.question import Question
from spatialmw.studies.city.zone_scenario import solve_in_zone


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
@click.option("--out", required=True, type=PATH)
@plain_errors
def main(settings: str, zone: Path, out: Path) -> None:
    try:
        results = solve_in_zone(zone, Question.model_validate_json(settings))
    except SpatialMWError as error:
        raise type(error)(f"city.scenarios.{out.name}: {error}") from None
    results.store(out)


if __name__ == "__main__":
    main()
