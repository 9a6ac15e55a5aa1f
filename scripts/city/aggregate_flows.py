"""Sum one year of LODES flows from blocks to a zone's locations."""

import json
from pathlib import Path

import click

from spatialmw.data.storage import read_parquet
from spatialmw.data.zone_flows import aggregate_flows
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
@click.option("--year", required=True, type=int)
def main(settings: str, zone: Path, year: int) -> None:
    files = {Path(path): (state, part) for path, (state, part) in json.loads(settings).items()}
    aggregate_flows(read_parquet(zone / "blocks.parquet"), files).write(zone, year)


if __name__ == "__main__":
    main()
