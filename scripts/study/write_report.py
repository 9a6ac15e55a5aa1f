"""Write a study's report, tables and figures."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, SETTINGS, step
from spatialmw.report.render import write_report
from spatialmw.report.study import PageSettings, study_page


@step(__doc__)
@SETTINGS
@click.option("--results", required=True, type=PATH, help="The study's folder.")
def main(settings: str, results: Path) -> None:
    page = PageSettings.model_validate_json(settings)
    write_report(study_page(results, page), results, page.report.figure_format)


if __name__ == "__main__":
    main()
