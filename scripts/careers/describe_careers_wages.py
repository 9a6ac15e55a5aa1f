"""Regress a sample's log wages on city size."""

from pathlib import Path

import click

from spatialmw.careers.settings import WageSample
from spatialmw.careers.steps.descriptives import describe_wages
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
@click.option("--simulated", required=True, type=bool)
def main(settings: str, out: Path, simulated: bool) -> None:
    describe_wages(WageSample.model_validate_json(settings), out, simulated)


if __name__ == "__main__":
    main()
