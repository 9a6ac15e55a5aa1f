"""Simulate one process, and set each design's mean estimate beside the truth."""

from pathlib import Path

import click

from spatialmw.data.storage import labelled, write_csv
from spatialmw.pipeline.script import PATH, SETTINGS, step
from spatialmw.regional.model.simulate import simulate
from spatialmw.regional.settings import Experiment


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    asked = Experiment.model_validate_json(settings)
    sizes = asked.model_dump(include={"replications", "regions", "seed"})
    write_csv(out, labelled(simulate(asked.process, asked.designs, asked.outcomes, **sizes).tidy(), simulated=True))


if __name__ == "__main__":
    main()
