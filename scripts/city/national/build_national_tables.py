"""Build the flows, locations and labor tables of every county."""

from pathlib import Path

import click

from spatialmw.city.national.steps.tables import TableSettings, national_tables
from spatialmw.data.storage import write_json, write_parquet
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    tables, record = national_tables(TableSettings.model_validate_json(settings))
    for name, table in tables.items():
        write_parquet(out / f"{name}.parquet", table)
    write_json(out / "tables.json", record)


if __name__ == "__main__":
    main()
