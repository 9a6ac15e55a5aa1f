"""A solved scenario as it is stored: changes.csv, summary.json, and analysis.json for the report."""

import platform
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

import spatialmw
from spatialmw.data.storage import labelled, read_json, sha256, write_csv, write_json


@dataclass(frozen=True)
class Results:
    summary: dict[str, Any]
    tables: dict[str, pd.DataFrame]

    def made_from(self, inputs: Mapping[str, Path]) -> "Results":
        """These results, with the input hashes and versions that made them."""
        provenance = {
            "inputs": {name: {"path": str(path), "sha256": sha256(path)} for name, path in inputs.items()},
            "versions": {"spatialmw": spatialmw.__version__, "python": platform.python_version()}
            | {name: version(name) for name in ("numpy", "scipy", "pandas", "pyfixest")},
        }
        return Results(self.summary | provenance, self.tables)

    def write(self, folder: Path) -> None:
        write_csv(folder / "changes.csv", labelled(self.tables["changes"], self.summary["simulated"]))
        write_json(folder / "summary.json", self.summary)

    def store(self, folder: Path) -> None:
        """Write, and keep every table for a later step."""
        self.write(folder)
        write_json(folder / "analysis.json", {name: table.to_dict("list") for name, table in self.tables.items()})

    @classmethod
    def load(cls, folder: Path) -> "Results":
        tables = {name: _frame(columns) for name, columns in read_json(folder / "analysis.json").items()}
        return cls(read_json(folder / "summary.json"), tables)


def _frame(columns: dict[str, list[Any]]) -> pd.DataFrame:
    """JSON holds NaN as null and infinity as text."""

    def numeric(cells: list[Any]) -> bool:
        return all(cell is None or cell == "inf" or isinstance(cell, float) for cell in cells)

    return pd.DataFrame(
        {name: pd.Series(cells).astype(float) if numeric(cells) else cells for name, cells in columns.items()}
    )
