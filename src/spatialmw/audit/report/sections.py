"""The audit's sections of a study's report, from its stored results."""

from pathlib import Path
from typing import Any

from spatialmw.audit.report.page import experiment_section, method_section, opening_section
from spatialmw.audit.report.record import record_sections
from spatialmw.config.report import ReportSettings
from spatialmw.data.storage import read_csv, read_json
from spatialmw.report.document import Section


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    record = []
    if settings.get("track_record"):
        notes = read_json(folder / "track_record.json")["notes"]
        record = record_sections(read_csv(folder / "track_record.csv"), notes)
    return record + (_experiments(folder, settings["titles"]) if settings["titles"] else [])


def _experiments(folder: Path, titles: dict[str, str]) -> list[Section]:
    found, notes, biases = [], {}, {}
    for name, title in titles.items():
        record = read_json(folder / name / "audit.json")
        bias = biases[title] = read_csv(folder / name / "bias.csv")
        found.append(experiment_section(name, title, record, bias))
        notes[name] = record["notes"]
    return [opening_section(biases), *found, method_section(notes)]
