"""Build a zone's flows, locations and labor tables."""

from pathlib import Path

import click

from spatialmw.data.storage import write_json, write_parquet
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.city.zone_tables import TableSettings, zone_tables


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--zone", required=True, type=PATH, help="The zone's folder.")
@plain_errors
def main(settings: str, zone: Path) -> None:
    tables = zone_tables(zone, TableSettings.model_validate_json(settings))
    for name, frame in tables.frames.items():
        write_parquet(zone / f"{name}.parquet", frame)
    write_json(zone / "zone.json", tables.record)


if __name__ == "__main__":
    main()
