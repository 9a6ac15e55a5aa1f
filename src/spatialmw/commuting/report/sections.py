"""The commuting part's sections of a study's report, from its stored results."""

from pathlib import Path
from typing import Any

from spatialmw.commuting.report.study import Study, commuting_sections
from spatialmw.commuting.steps.shapes import unit_shapes
from spatialmw.config.report import ReportSettings
from spatialmw.data.results import load_tables
from spatialmw.data.storage import read_csv
from spatialmw.notes import notes_to_records
from spatialmw.report.document import Section


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    tables, notes = load_tables(folder / "fit", folder / "sweep", folder / "counterfactuals")
    shapes = unit_shapes(Path(settings["boundaries"]), tables["counties"]["id"])
    comparison = read_csv(folder / settings["comparison"])
    study = Study(tables, shapes, settings["parameters"], settings["sweep_percent"])
    return commuting_sections(study, comparison, notes_to_records(notes))
