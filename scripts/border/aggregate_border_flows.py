"""Sum some states' LODES files to county pairs, by distance from the border."""

from pathlib import Path

import click

from spatialmw.border.steps.flows import FlowSettings, aggregate_states
from spatialmw.data.storage import write_parquet
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--code", required=True, help="A hash of this step's code, which stamps the cache.")
@click.option("--sample", required=True, type=PATH, help="The sample's folder.")
@click.option("--out", required=True, type=PATH)
def main(settings: str, code: str, sample: Path, out: Path) -> None:
    files = FlowSettings.model_validate_json(settings)
    write_parquet(out, aggregate_states(files, sample / "blocks", sample / "cache", code))


if __name__ == "__main__":
    main()
