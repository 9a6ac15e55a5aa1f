"""Sum one year of LODES flows from blocks to the locations of every treated zone."""

import json
from pathlib import Path

import click

from spatialmw.data.storage import read_parquet
from spatialmw.data.zone_flows import aggregate_zones, write_zones
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--year", required=True, type=int)
@click.option("--folder", required=True, type=PATH, help="The many-city study's folder.")
def main(settings: str, year: int, folder: Path) -> None:
    blocks = read_parquet(folder / "blocks.parquet")
    needed = {postal.lower() for postal in blocks["postal"].unique()}
    files = {Path(path): (state, part) for path, (state, part) in json.loads(settings).items() if state in needed}
    write_zones(folder, year, aggregate_zones(blocks, files))


if __name__ == "__main__":
    main()
