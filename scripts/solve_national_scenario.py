"""Solve one scenario for every county at once."""

from pathlib import Path

import click

from spatialmw.errors import SpatialMWError
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.national.analysis import NationalQuestion, solve_nation


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--tables", required=True, type=PATH, help="The folder of the clean tables.")
@click.option("--out", required=True, type=PATH)
@plain_errors
def main(settings: str, tables: Path, out: Path) -> None:
    try:
        results = solve_nation(tables, NationalQuestion.model_validate_json(settings))
    except SpatialMWError as error:
        raise type(error)(f"national.scenarios.{out.name}: {error}") from None
    results.store(out)


if __name__ == "__main__":
    main()
