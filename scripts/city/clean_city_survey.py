"""Keep the CPS records from which every scenario measures its bite."""

from pathlib import Path

import click

from spatialmw.city.readers.bite_survey import read_bite_survey
from spatialmw.city.settings.policy import Evidence
from spatialmw.data.results import store_tables
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    records, notes = read_bite_survey(Evidence.model_validate_json(settings).cps)
    store_tables(out, {"records": records}, notes)


if __name__ == "__main__":
    main()
