"""Simulate one process, and set each design's mean estimate beside the truth."""

from pathlib import Path

import click

from spatialmw.config.regional_study import Experiment
from spatialmw.data.storage import labelled, write_csv
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.regional.simulate import simulate


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--out", required=True, type=PATH)
@plain_errors
def main(settings: str, out: Path) -> None:
    asked = Experiment.model_validate_json(settings)
    sizes = asked.model_dump(include={"replications", "regions", "seed"})
    write_csv(out, labelled(simulate(asked.process, asked.designs, asked.outcomes, **sizes).tidy(), simulated=True))


if __name__ == "__main__":
    main()
