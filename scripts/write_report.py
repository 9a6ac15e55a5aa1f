"""Write a study's report, tables and figures."""

from pathlib import Path

import click

from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.report.render import write_report
from spatialmw.studies.report import PageSettings, study_page


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--results", required=True, type=PATH, help="The study's folder.")
@plain_errors
def main(settings: str, results: Path) -> None:
    page = PageSettings.model_validate_json(settings)
    write_report(study_page(results, page), results, page.report.figure_format)


if __name__ == "__main__":
    main()
