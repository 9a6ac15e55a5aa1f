"""Sum one state's LODES flows to pairs of counties."""

from pathlib import Path

import click

from spatialmw.data.storage import write_parquet
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.national.flows import StateFiles, state_flows


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--out", required=True, type=PATH)
@plain_errors
def main(settings: str, out: Path) -> None:
    write_parquet(out, state_flows(StateFiles.model_validate_json(settings)))


if __name__ == "__main__":
    main()
