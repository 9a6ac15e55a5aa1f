"""Run the designs, the checklist and the bias check on a region-year panel."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.regional.analysis import AnalysisSettings, analyse_panel


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--out", required=True, type=PATH)
@plain_errors
def main(settings: str, out: Path) -> None:
    analyse_panel(AnalysisSettings.model_validate_json(settings), out)


if __name__ == "__main__":
    main()
