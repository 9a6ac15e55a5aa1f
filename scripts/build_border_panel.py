"""Apply the sample rules to county-pair flows, and join minimum wages and controls."""

from pathlib import Path

import click

from spatialmw.data.storage import read_json
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.border.panel import PanelSettings, build_sample


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--sample", required=True, type=PATH, help="The sample's folder.")
@plain_errors
def main(settings: str, sample: Path) -> None:
    geography = read_json(sample / "blocks" / "geography.json")
    build_sample(PanelSettings.model_validate_json(settings), geography).store(sample)


if __name__ == "__main__":
    main()
