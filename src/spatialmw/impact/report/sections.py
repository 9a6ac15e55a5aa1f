"""The impact part's sections of a study's report, from its stored results."""

from pathlib import Path
from typing import Any

from spatialmw.config.report import ReportSettings
from spatialmw.data.results import Results
from spatialmw.data.storage import read_csv
from spatialmw.impact.report.page import impact_sections
from spatialmw.report.document import Section
from spatialmw.report.published import published_table


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    found = impact_sections(Results.load(folder))
    if settings["published"]:
        table = published_table("impact_published", "Other cases", read_csv(folder / "versus_published.csv"))
        found.insert(-1, Section("The method against published figures", [table], folded=True))
    return found
