"""Count each proposal's raises, and carry them to workers' homes."""

from pathlib import Path

import click

from spatialmw.impact.steps.study import AnswerSettings, answer_study
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    answer_study(AnswerSettings.model_validate_json(settings)).store(out)


if __name__ == "__main__":
    main()
