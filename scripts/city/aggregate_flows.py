"""Sum one year of LODES flows from blocks to every zone's locations."""

import json
from pathlib import Path

import click

from spatialmw.data.storage import read_parquet
from spatialmw.data.zone_flows import aggregate_groupings, write_zones
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--zone", "zones", multiple=True, type=PATH, help="A zone's folder. Repeat it for each.")
@click.option("--many", type=PATH, help="The many-city study's folder.")
@click.option("--year", required=True, type=int)
def main(settings: str, zones: tuple[Path, ...], many: Path | None, year: int) -> None:
    files = {Path(path): (state, part) for path, (state, part) in json.loads(settings).items()}
    groupings = [(read_parquet(zone / "blocks.parquet").assign(zone="zone"), files) for zone in zones]
    if many:
        blocks = read_parquet(many / "blocks.parquet")
        needed = {postal.lower() for postal in blocks["postal"].unique()}
        groupings.append((blocks, {path: owner for path, owner in files.items() if owner[0] in needed}))
    found = aggregate_groupings(groupings)
    if many:
        write_zones(many, year, found.pop())
    for zone, own in zip(zones, found, strict=True):
        own["zone"].write(zone, year)


if __name__ == "__main__":
    main()
