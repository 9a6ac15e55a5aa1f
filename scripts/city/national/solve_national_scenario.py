"""Solve one scenario for every county at once."""

from pathlib import Path

import click

from spatialmw.city.national.steps.answer import NationalQuestion, solve_nation
from spatialmw.errors import SpatialMWError
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--tables", required=True, type=PATH, help="The folder of the clean tables.")
@click.option("--out", required=True, type=PATH)
def main(settings: str, tables: Path, out: Path) -> None:
    try:
        results = solve_nation(tables, NationalQuestion.model_validate_json(settings))
    except SpatialMWError as error:
        raise type(error)(f"national.scenarios.{out.name}: {error}") from None
    results.store(out)


if __name__ == "__main__":
    main()
