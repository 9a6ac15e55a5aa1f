"""The commuting part's sections of a study's report, from its stored results."""

from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.config.report import ReportSettings
from spatialmw.notes import notes_to_records
from spatialmw.report.commuting.study import Study, commuting_sections
from spatialmw.report.document import Section
from spatialmw.studies.commuting.shapes import unit_shapes
from spatialmw.studies.commuting.stored import load


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    tables, notes = load(folder, "fit", "sweep", "counterfactuals")
    shapes = unit_shapes(Path(settings["boundaries"]), tables["counties"]["id"])
    comparison = pd.read_csv(folder / settings["comparison"]).drop(columns="data", errors="ignore")
    study = Study(tables, shapes, settings["parameters"], settings["sweep_percent"])
    return commuting_sections(study, comparison, notes_to_records(notes))
