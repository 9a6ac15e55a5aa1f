"""Solve the same rises of the minimum wage in every treated zone."""

from pathlib import Path

import click

from spatialmw.data.storage import labelled, write_csv
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.city.many_results import gathered
from spatialmw.studies.city.many_rises import RiseSettings, solve_rises, store_rises
from spatialmw.studies.city.published import versus_published


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--published", type=PATH, help="Where to write the comparison with the paper.")
@click.option("--folder", required=True, type=PATH, help="The many-city study's folder.")
@plain_errors
def main(settings: str, published: Path | None, folder: Path) -> None:
    results = solve_rises(folder, RiseSettings.model_validate_json(settings))
    store_rises(folder, results)
    if published:
        write_csv(published, labelled(versus_published(gathered(folder)), results.summary["simulated"]))


if __name__ == "__main__":
    main()
