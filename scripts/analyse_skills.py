"""Estimate and invert the skills model, and run its experiments."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.skills.analysis import AnalysisSettings, analyse, write_analysis
from spatialmw.studies.skills.prepare import Prepared


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--folder", required=True, type=PATH, help="The part's results.")
@plain_errors
def main(settings: str, folder: Path) -> None:
    write_analysis(analyse(Prepared.load(folder), AnalysisSettings.model_validate_json(settings)), folder)


if __name__ == "__main__":
    main()
