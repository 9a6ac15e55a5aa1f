"""Sum ACS microdata to pay and unemployment by county, year and earnings group."""

import json
from pathlib import Path

import click

from spatialmw.city.readers.surveyed_labor import survey_counties
from spatialmw.city.settings.zone import Microdata
from spatialmw.data.storage import write_json, write_parquet
from spatialmw.notes import notes_to_records
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH, help="The Parquet file; its notes go beside it.")
def main(settings: str, out: Path) -> None:
    sums, notes = survey_counties([Microdata(**survey) for survey in json.loads(settings)["microdata"]])
    write_parquet(out, sums)
    write_json(out.with_suffix(".json"), {"notes": notes_to_records(notes)})


if __name__ == "__main__":
    main()
