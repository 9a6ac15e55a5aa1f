"""Sum LODES flows from blocks to locations, keeping commuters from other states."""

from pathlib import Path

import click

from spatialmw.data.results import store_tables
from spatialmw.impact.steps.places import PlaceSettings, build_places
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    store_tables(out, *build_places(PlaceSettings.model_validate_json(settings)))


if __name__ == "__main__":
    main()
