"""Write a study's report, tables and figures, and its answer as plain text."""

from pathlib import Path

import click

from spatialmw.data.storage import write_text
from spatialmw.pipeline.script import PATH, SETTINGS, step
from spatialmw.report.digest import digest
from spatialmw.report.render import write_report
from spatialmw.report.study import PageSettings, study_page


@step(__doc__)
@SETTINGS
@click.option("--results", required=True, type=PATH, help="The study's folder.")
@click.option("--threads", type=click.IntRange(min=1), help="The most figures to draw at once.")
def main(settings: str, results: Path, threads: int | None) -> None:
    study = PageSettings.model_validate_json(settings)
    page = study_page(results, study)
    write_report(page, results, study.report.figure_format, threads)
    write_text(results / "logs/answer.txt", digest(page))


if __name__ == "__main__":
    main()
