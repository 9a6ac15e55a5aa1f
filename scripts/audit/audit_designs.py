"""Measure each research design's bias on panels simulated from a zone's fitted model."""

from pathlib import Path

import click

from spatialmw.audit.steps.experiment import Task, run_experiment
from spatialmw.errors import SpatialMWError
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
@click.option("--out", required=True, type=PATH)
def main(settings: str, zone: Path, out: Path) -> None:
    try:
        run_experiment(zone, Task.model_validate_json(settings), out)
    except SpatialMWError as error:
        raise type(error)(f"audit.experiments.{out.name}: {error}") from None


if __name__ == "__main__":
    main()
