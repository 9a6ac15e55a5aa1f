"""Stream files of workers into rows of a region-year panel."""

from pathlib import Path

import click

from spatialmw.data.storage import write_json, write_parquet
from spatialmw.notes import notes_to_records
from spatialmw.pipeline.script import PATH, SETTINGS, step
from spatialmw.regional.steps.tally import TallySettings, tally_workers


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    panel, notes = tally_workers(TallySettings.model_validate_json(settings))
    write_parquet(out, panel)
    write_json(out.with_suffix(".json"), {"notes": notes_to_records(notes)})


if __name__ == "__main__":
    main()
