"""Write the simulated economy in the agencies' formats."""

from pathlib import Path

import click

from spatialmw.config.demo import Demo
from spatialmw.demo.files import write_demo
from spatialmw.pipeline.script import PATH, plain_errors


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--out", required=True, type=PATH)
@plain_errors
def main(settings: str, out: Path) -> None:
    write_demo(out, Demo.model_validate_json(settings))


if __name__ == "__main__":
    main()
