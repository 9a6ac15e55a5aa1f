"""What `spatialmw.solve` returns."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.config.report import ReportSettings
from spatialmw.data.results import Results
from spatialmw.data.storage import atomic_folder
from spatialmw.report.document import Page
from spatialmw.report.render import write_report


@dataclass(frozen=True, repr=False)
class Solution:
    _results: Results
    _report: ReportSettings
    _page: Callable[[Results, ReportSettings], Page]
    _digest: Callable[[Results], str]

    @property
    def changes(self) -> pd.DataFrame:
        """The rows of changes.csv, or of the table that the model writes in its place."""
        return self._results.tables[self._results.main].copy()

    @property
    def summary(self) -> dict[str, Any]:
        """The content of summary.json."""
        return dict(self._results.summary)

    def write(self, folder: str | PathLike[str]) -> None:
        """Write changes.csv, summary.json, report.html, tables/ and figures/: all of them, or none."""
        folder = Path(folder)
        page = self._page(self._results, self._report)
        inputs = [Path(file["path"]) for file in self.summary["inputs"].values()]
        earlier = _exhibits_in(folder)
        with atomic_folder(folder, last="summary.json", protected=inputs) as staging:
            exhibits = write_report(page, staging, self._report.figure_format)
            replace(self._results, summary=self.summary | {"exhibits": exhibits}).write(staging)
        for name in earlier - set(exhibits):
            if not any((folder / name).resolve() == path.resolve() for path in inputs):
                (folder / name).unlink(missing_ok=True)

    def __repr__(self) -> str:
        return self._digest(self._results)


def _exhibits_in(folder: Path) -> set[str]:
    """The tables and figures of an earlier run, which would pass for this run's if they stayed."""
    try:
        listed = json.loads((folder / "summary.json").read_text(encoding="utf-8"))["exhibits"]
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    present = (file for part in ("tables", "figures") for file in (folder / part).glob("*"))
    return {name for file in present if (name := file.relative_to(folder).as_posix()) in listed}
