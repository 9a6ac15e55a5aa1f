"""The audit's sections of a study's report, from its stored results."""

from pathlib import Path
from typing import Any

from spatialmw.audit.report.page import experiment_section, method_section, opening_section
from spatialmw.config.report import ReportSettings
from spatialmw.data.storage import read_csv, read_json
from spatialmw.report.document import Section


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    found, notes, biases = [], {}, {}
    for name, title in settings["titles"].items():
        record = read_json(folder / name / "audit.json")
        bias = biases[title] = read_csv(folder / name / "bias.csv")
        found.append(experiment_section(name, title, record, bias))
        notes[name] = record["notes"]
    return [opening_section(biases), *found, method_section(notes)]
