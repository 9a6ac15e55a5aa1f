"""Apply the sample rules to county-pair flows, and join minimum wages and controls."""

from pathlib import Path

import click

from spatialmw.border.steps.panel import PanelSettings, build_sample
from spatialmw.data.storage import read_json
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--sample", required=True, type=PATH, help="The sample's folder.")
def main(settings: str, sample: Path) -> None:
    geography = read_json(sample / "blocks" / "geography.json")
    build_sample(PanelSettings.model_validate_json(settings), geography).store(sample)


if __name__ == "__main__":
    main()
