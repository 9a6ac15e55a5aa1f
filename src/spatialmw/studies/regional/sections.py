"""The regional part's sections of a study's report, from its stored results."""

from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.config.report import ReportSettings
from spatialmw.data.storage import read_json
from spatialmw.report.document import Section
from spatialmw.report.regional.laboratory import experiment_section, replication_section
from spatialmw.report.regional.panel import panel_section

TEXT = dict.fromkeys(("region", "name", "subject", "panel"), str)


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    found = []
    for name, title in settings["panels"].items():
        summary = read_json(folder / "panels" / name / "summary.json")
        tables = {table: _stored(folder / "panels" / name / f"{table}.csv") for table in summary["tables"]}
        found.append(panel_section(name, title, summary, tables))
    for name, experiment in settings["experiments"].items():
        found.append(experiment_section(name, experiment, _stored(folder / f"experiments/{name}.csv")))
    if settings["replicate"]:
        found.append(replication_section(settings["replicate"], _stored(folder / "versus_published.csv")))
    return found


def _stored(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=TEXT, keep_default_na=False, na_values="").drop(columns="data", errors="ignore")
