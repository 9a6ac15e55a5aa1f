"""The impact part's sections of a study's report, from its stored results."""

from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.config.report import ReportSettings
from spatialmw.data.results import Results
from spatialmw.data.storage import read_csv, read_json, read_parquet
from spatialmw.impact.report import wording
from spatialmw.impact.report.page import impact_sections
from spatialmw.report.document import Section
from spatialmw.report.published import published_table


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    results = Results.load(folder)
    footprints = partial(_footprint, folder / "places") if results.summary["flows"] else None
    found = impact_sections(results, report.boundaries, footprints)
    if settings["published"]:
        table = published_table("impact_published", "Other cases", read_csv(folder / "versus_published.csv"))
        found.insert(-1, Section("The method against published figures", [table], folded=True))
    return found


def title(folder: Path) -> str:
    return wording.title(read_json(folder / "summary.json"))


def _footprint(places: Path, geography: str) -> pd.DataFrame:
    """Each census block's point, and the id of its area."""
    locations, blocks = (read_parquet(places / f"{name}.parquet") for name in ("locations", "footprint"))
    return blocks.assign(id=blocks["id"].map(locations.set_index("id", drop=False)[geography]))
