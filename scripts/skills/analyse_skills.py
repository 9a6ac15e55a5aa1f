"""Estimate and invert the skills model, and run its experiments."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, SETTINGS, step
from spatialmw.skills.steps.experiments import AnalysisSettings, analyse, write_analysis
from spatialmw.skills.steps.prepare import Prepared


@step(__doc__)
@SETTINGS
@click.option("--folder", required=True, type=PATH, help="The part's results.")
def main(settings: str, folder: Path) -> None:
    write_analysis(analyse(Prepared.load(folder), AnalysisSettings.model_validate_json(settings)), folder)


if __name__ == "__main__":
    main()
