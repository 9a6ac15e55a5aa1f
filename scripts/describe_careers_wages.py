"""Regress a sample's log wages on city size."""

from pathlib import Path

import click

from spatialmw.config.careers_study import WageSample
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.careers.descriptives import describe_wages


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--out", required=True, type=PATH)
@click.option("--simulated", required=True, type=bool)
@plain_errors
def main(settings: str, out: Path, simulated: bool) -> None:
    describe_wages(WageSample.model_validate_json(settings), out, simulated)


if __name__ == "__main__":
    main()
