"""Run the designs, the checklist and the bias check on a region-year panel."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, SETTINGS, step
from spatialmw.regional.steps.regressions import AnalysisSettings, analyse_panel


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    analyse_panel(AnalysisSettings.model_validate_json(settings), out)


if __name__ == "__main__":
    main()
