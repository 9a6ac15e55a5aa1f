"""The regional part's sections of a study's report, from its stored results."""

from pathlib import Path
from typing import Any

from spatialmw.config.report import ReportSettings
from spatialmw.data.storage import read_csv, read_json
from spatialmw.regional.report.laboratory import experiment_section, replication_section
from spatialmw.regional.report.panel import panel_section
from spatialmw.report.document import Section


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    found = []
    for name, title in settings["panels"].items():
        summary = read_json(folder / "panels" / name / "summary.json")
        tables = {table: read_csv(folder / "panels" / name / f"{table}.csv") for table in summary["tables"]}
        found.append(panel_section(name, title, summary, tables))
    for name, experiment in settings["experiments"].items():
        found.append(experiment_section(name, experiment, read_csv(folder / f"experiments/{name}.csv")))
    if settings["replicate"]:
        found.append(replication_section(settings["replicate"], read_csv(folder / "versus_published.csv")))
    return found
