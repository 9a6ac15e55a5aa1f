"""Write the demo's simulated survey and minimum wages."""

from pathlib import Path

import click

from spatialmw.config.demo import Demo
from spatialmw.impact.demo import write_demo
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    write_demo(out, Demo.model_validate_json(settings))


if __name__ == "__main__":
    main()
