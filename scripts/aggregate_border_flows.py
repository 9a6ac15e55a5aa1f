"""Sum some states' LODES files to county pairs, by distance from the border."""

from pathlib import Path

import click

from spatialmw.data.storage import write_parquet
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.border.flows import FlowSettings, aggregate_states


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--code", required=True, help="A hash of this step's code, which stamps the cache.")
@click.option("--sample", required=True, type=PATH, help="The sample's folder.")
@click.option("--out", required=True, type=PATH)
@plain_errors
def main(settings: str, code: str, sample: Path, out: Path) -> None:
    files = FlowSettings.model_validate_json(settings)
    write_parquet(out, aggregate_states(files, sample / "blocks", sample / "cache", code))


if __name__ == "__main__":
    main()
