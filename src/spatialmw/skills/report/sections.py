"""The skills part's sections of a study's report, from its stored results."""

from pathlib import Path
from typing import Any

from spatialmw.config.report import ReportSettings
from spatialmw.data.results import Results
from spatialmw.data.storage import read_json
from spatialmw.report.document import Section
from spatialmw.skills.report.study import skills_sections


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    truth = read_json(folder / "truth.json") if settings["simulated"] else None
    return skills_sections(Results.load(folder), settings["caveat"], truth)
