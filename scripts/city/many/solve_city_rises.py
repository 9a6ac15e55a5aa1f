"""Solve the same rises of the minimum wage in every treated zone."""

from pathlib import Path

import click

from spatialmw.city.many.steps.published import versus_published
from spatialmw.city.many.steps.results import gathered
from spatialmw.city.many.steps.rises import RiseSettings, solve_rises, store_rises
from spatialmw.data.storage import labelled, write_csv
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--published", type=PATH, help="Where to write the comparison with the paper.")
@click.option("--folder", required=True, type=PATH, help="The many-city study's folder.")
def main(settings: str, published: Path | None, folder: Path) -> None:
    results = solve_rises(folder, RiseSettings.model_validate_json(settings))
    store_rises(folder, results)
    if published:
        write_csv(published, labelled(versus_published(gathered(folder)), results.summary["simulated"]))


if __name__ == "__main__":
    main()
