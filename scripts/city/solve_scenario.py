"""Solve one of a study's scenarios on its zone."""

from pathlib import Path

import click

from spatialmw.city.steps.question import Question
from spatialmw.city.steps.zone_scenario import solve_in_zone
from spatialmw.errors import SpatialMWError
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
@click.option("--out", required=True, type=PATH)
def main(settings: str, zone: Path, out: Path) -> None:
    try:
        results = solve_in_zone(zone, Question.model_validate_json(settings))
    except SpatialMWError as error:
        raise type(error)(f"city.scenarios.{out.name}: {error}") from None
    results.store(out)


if __name__ == "__main__":
    main()
