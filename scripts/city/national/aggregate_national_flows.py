"""Sum one state's LODES flows to pairs of counties."""

from pathlib import Path

import click

from spatialmw.city.national.steps.flows import StateFiles, state_flows
from spatialmw.data.storage import write_parquet
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    write_parquet(out, state_flows(StateFiles.model_validate_json(settings)))


if __name__ == "__main__":
    main()
