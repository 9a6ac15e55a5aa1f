"""Sum ACS microdata to pay and unemployment by county, year and earnings group."""

import json
from pathlib import Path

import click

from spatialmw.config.zone import Microdata
from spatialmw.data.storage import write_json, write_parquet
from spatialmw.data.surveyed_labor import survey_counties
from spatialmw.notes import notes_to_records
from spatialmw.pipeline.script import PATH, plain_errors


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--out", required=True, type=PATH, help="The Parquet file; its notes go beside it.")
@plain_errors
def main(settings: str, out: Path) -> None:
    sums, notes = survey_counties([Microdata(**survey) for survey in json.loads(settings)["microdata"]])
    write_parquet(out, sums)
    write_json(out.with_suffix(".json"), {"notes": notes_to_records(notes)})


if __name__ == "__main__":
    main()
