"""Estimate how jobs and pay respond to the minimum wage in a panel of counties or states."""

from pathlib import Path

import click

from spatialmw.border.steps.outcomes import OutcomeSettings, estimate_panel
from spatialmw.data.results import publish
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH, help="The panel's folder.")
def main(settings: str, out: Path) -> None:
    study = OutcomeSettings.model_validate_json(settings)
    publish(out / "results.json", *estimate_panel(study.panel, study.inputs), study.simulated)


if __name__ == "__main__":
    main()
