"""A study's report: each part's sections, from what its steps stored."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from spatialmw.config.base import Settings
from spatialmw.config.report import ReportSettings
from spatialmw.parts import PARTS
from spatialmw.report.document import Page


class PageSettings(Settings):
    title: str | None
    simulated: bool
    report: ReportSettings
    parts: dict[str, dict[str, Any]]  # part → the settings of its sections


def study_page(folder: Path, settings: PageSettings) -> Page:
    sections = []
    for part, own in settings.parts.items():
        found = PARTS[part].module("report.sections").sections(folder / part, own, settings.report)
        sections += [replace(section, part=part) for section in found]
    # Without a title of its own, a study takes one from its first part, if that offers any.
    first = next(iter(settings.parts))
    offer = getattr(PARTS[first].module("report.sections"), "title", lambda _: folder.name)
    return Page(settings.title or offer(folder / first), sections, settings.simulated)
