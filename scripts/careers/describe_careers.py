"""Read, deflate and check job histories, and describe them."""

from pathlib import Path

import click

from spatialmw.careers.settings import Sources
from spatialmw.careers.steps.descriptives import describe_histories
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
@click.option("--simulated", required=True, type=bool)
def main(settings: str, out: Path, simulated: bool) -> None:
    describe_histories(Sources.model_validate_json(settings), out, simulated)


if __name__ == "__main__":
    main()
