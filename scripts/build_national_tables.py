"""Build the flows, locations and labor tables of every county."""

from pathlib import Path

import click

from spatialmw.data.storage import write_json, write_parquet
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.national.tables import TableSettings, national_tables


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--out", required=True, type=PATH)
@plain_errors
def main(settings: str, out: Path) -> None:
    tables, record = national_tables(TableSettings.model_validate_json(settings))
    for name, table in tables.items():
        write_parquet(out / f"{name}.parquet", table)
    write_json(out / "tables.json", record)


if __name__ == "__main__":
    main()
