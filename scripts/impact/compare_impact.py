"""Set the method's results beside published figures."""

from pathlib import Path

import click

from spatialmw.data.storage import write_csv
from spatialmw.impact.steps.published import ComparisonSettings, versus_published
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    write_csv(out, versus_published(ComparisonSettings.model_validate_json(settings)))


if __name__ == "__main__":
    main()
