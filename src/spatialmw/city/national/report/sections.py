"""The national study's sections of the report."""

from pathlib import Path
from typing import Any

from spatialmw.city.national.report.page import answer_sections, assumptions_section
from spatialmw.config.report import ReportSettings
from spatialmw.data.boundaries import read_boundaries
from spatialmw.data.counties import OTHER_CODE
from spatialmw.data.results import Results
from spatialmw.data.storage import read_json
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note, notes_to_records
from spatialmw.report.choropleth import Atlas
from spatialmw.report.document import Section


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    solved = {name: Results.load(folder / "scenarios" / name) for name in settings["scenarios"]}
    counties = next(iter(solved.values())).tables["counties"]
    path, ids = Path(settings["boundaries"]), set(counties["id"])
    shapes = read_boundaries(path)
    shapes = shapes.rename(lambda code: code if code in ids else OTHER_CODE.get(code, code))
    shapes = shapes[shapes.index.isin(ids)]
    if shapes.empty:
        raise InputError(f"{path} has none of the study's counties. Point inputs.boundaries at a county file.")
    notes = read_json(folder / "tables.json")["notes"]
    if unmapped := counties.loc[~counties["id"].isin(shapes.index), "name"].tolist():
        text = f"Solved, but not on the maps, as {path.name} lacks them: {list_some(unmapped)}."
        notes += notes_to_records([Note("dropped", text, len(unmapped), "counties")])
    atlas = Atlas.of(shapes)
    return [*answer_sections(solved, atlas), assumptions_section(solved, notes, atlas)]
