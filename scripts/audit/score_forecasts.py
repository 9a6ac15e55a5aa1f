"""Set the forecasts of the other parts against what happened."""

from pathlib import Path

import click

from spatialmw.audit.settings import TrackRecord
from spatialmw.audit.steps.record.run import track_record
from spatialmw.data.storage import write_csv, write_json
from spatialmw.notes import notes_to_records
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--results", required=True, type=PATH, help="The study's folder.")
def main(settings: str, results: Path) -> None:
    record, notes = track_record(TrackRecord.model_validate_json(settings))
    for folder in (results, results / "audit"):
        write_csv(folder / "track_record.csv", record)
    write_json(results / "audit/track_record.json", {"notes": {k: notes_to_records(own) for k, own in notes.items()}})


if __name__ == "__main__":
    main()
