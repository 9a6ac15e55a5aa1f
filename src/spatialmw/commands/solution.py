"""What `spatialmw.solve` returns."""

import html
import json
from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.config.report import ReportSettings
from spatialmw.data.results import Results
from spatialmw.data.storage import atomic_folder, labelled, sha256, write_json
from spatialmw.report.document import Page
from spatialmw.report.render import write_report

NOTEBOOK_ROWS = 20


@dataclass(frozen=True, repr=False)
class Solution:
    _results: Results
    _report: ReportSettings
    _page: Callable[[Results, ReportSettings], Page] | None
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
        """Write changes.csv, summary.json, report.html, tables/ and figures/: all of them, or none.

        Nothing is replaced or removed but what an earlier run wrote there, and nobody has changed since.
        """
        folder = Path(folder)
        page = self._page(self._results, self._report) if self._page else None
        inputs = [Path(file["path"]) for file in self.summary["inputs"].values()]
        earlier = _written_in(folder)
        with atomic_folder(folder, last="summary.json", protected=inputs, replaceable=earlier) as staging:
            exhibits = write_report(page, staging, self._report.figure_format) if page else []
            self._results.write(staging)
            written = _hashes(staging)
            write_json(staging / "summary.json", self.summary | {"exhibits": exhibits, "written": written})
        # An earlier run's tables and figures would pass for this run's if they stayed.
        for name in earlier - {*written, "summary.json"}:
            if not any((folder / name).resolve() == path.resolve() for path in inputs):
                (folder / name).unlink(missing_ok=True)

    def __repr__(self) -> str:
        """The model's digest, and the warnings that it leaves out."""
        digest = self._digest(self._results)
        said = _plain(digest)
        warnings = [note["text"] for note in self.summary.get("notes", ()) if note["kind"] == "warning"]
        return "\n".join([digest, *(f"Warning: {text}" for text in warnings if _plain(text) not in said)])

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        table = labelled(self._results.tables[self._results.main], self.summary["simulated"])
        label = "<p><strong>Simulated data.</strong></p>" if self.summary["simulated"] else ""
        digest = f'<pre style="white-space: pre-wrap">{html.escape(repr(self))}</pre>'
        return label + digest + table.to_html(index=False, max_rows=NOTEBOOK_ROWS, show_dimensions="truncate")


def _plain(text: str) -> str:
    return " ".join(text.replace("−", "-").split())


def _hashes(folder: Path) -> dict[str, str]:
    files = sorted(file for file in folder.rglob("*") if file.is_file() and file != folder / "summary.json")
    return {file.relative_to(folder).as_posix(): sha256(file) for file in files}


def _written_in(folder: Path) -> set[str]:
    """The files in `folder` that are as an earlier run left them. A summary without hashes is taken at its word."""
    try:
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        if "spatialmw" not in summary["versions"]:
            return set()
        hashes = dict(summary.get("written") or dict.fromkeys(["changes.csv", "report.html", *summary["exhibits"]]))
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    present = (file for part in ("", "tables", "figures") for file in (folder / part).glob("*") if file.is_file())
    names = {name for file in present if (name := file.relative_to(folder).as_posix()) in hashes}
    return {"summary.json", *(name for name in names if hashes[name] in (None, sha256(folder / name)))}
