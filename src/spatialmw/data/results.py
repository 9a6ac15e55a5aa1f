"""Tables kept from one step for the next, as Parquet files that step.json lists; and a solved scenario's files."""

import platform
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

import spatialmw
from spatialmw.data import storage
from spatialmw.notes import Note, notes_from_records, notes_to_records

MANY_ROWS = 200_000


@dataclass(frozen=True)
class Results:
    summary: dict[str, Any]
    tables: dict[str, pd.DataFrame]
    main: str = "changes"  # the table that is written as a CSV

    def made_from(self, inputs: Mapping[str, Path]) -> "Results":
        """These results, with the input hashes and versions that made them."""
        provenance = {
            "inputs": {name: {"path": str(path), "sha256": storage.sha256(path)} for name, path in inputs.items()},
            "versions": {"spatialmw": spatialmw.__version__, "python": platform.python_version()}
            | {name: version(name) for name in ("numpy", "scipy", "pandas", "pyfixest")},
        }
        return replace(self, summary=self.summary | provenance)

    def write(self, folder: Path) -> None:
        table = storage.labelled(self.tables[self.main], self.summary["simulated"])
        (storage.write_csv if len(table) < MANY_ROWS else _write_long_csv)(folder / f"{self.main}.csv", table)
        storage.write_json(folder / "summary.json", self.summary)

    def store(self, folder: Path) -> None:
        """Write, and keep every table for a later step."""
        self.write(folder)
        store_tables(folder / "analysis", self.tables)

    @classmethod
    def load(cls, folder: Path) -> "Results":
        return cls(storage.read_json(folder / "summary.json"), load_tables(folder / "analysis")[0])


def _write_long_csv(path: Path, frame: pd.DataFrame) -> None:
    """Arrow writes ten times as fast as pandas. It takes a table whose text needs no quotes or other care."""
    import pyarrow as pa
    import pyarrow.csv

    text = [frame[name].drop_duplicates().astype(str) for name in frame.select_dtypes(exclude="number")]
    if not all(own.str.fullmatch(r"\w[\w .-]*").all() for own in text):
        return storage.write_csv(path, frame)
    with storage.atomic_file(path) as partial, partial.open("wb") as file:
        file.write(f"{','.join(frame.columns)}\n".encode())
        options = pyarrow.csv.WriteOptions(include_header=False, batch_size=1 << 16, quoting_style="none")
        return pyarrow.csv.write_csv(pa.Table.from_pandas(frame, preserve_index=False), file, options)


def store_tables(folder: Path, tables: Mapping[str, pd.DataFrame], notes: Iterable[Note] = ()) -> None:
    with storage.atomic_folder(folder, last="step.json") as staging:
        for name, table in tables.items():
            storage.write_parquet(staging / f"{name}.parquet", table)
        storage.write_json(staging / "step.json", {"tables": list(tables), "notes": notes_to_records(notes)})


def load_tables(*folders: Path) -> tuple[dict[str, pd.DataFrame], list[Note]]:
    tables, notes = dict[str, pd.DataFrame](), list[Note]()
    for folder in folders:
        if (folder / "step.json").is_file():
            record = storage.read_json(folder / "step.json")
            tables |= {name: storage.read_parquet(folder / f"{name}.parquet") for name in record["tables"]}
        elif "simulated" in (record := storage.read_json(folder.with_suffix(".json"))):  # format 1 also had CSV
            tables |= {file.stem: storage.read_csv(file) for file in folder.parent.glob("*.csv")}
        else:  # or all the tables in one JSON file
            tables, record = tables | {name: _frame(columns) for name, columns in record.items()}, {}
        notes += notes_from_records(record.get("notes", ()))
    return tables, notes


def publish(record: Path, tables: Mapping[str, pd.DataFrame], notes: list[Note], simulated: bool, **facts: Any) -> None:
    """Keep the tables in a folder named after `record`, which is JSON, and write each as a CSV beside it."""
    store_tables(record.with_suffix(""), tables, notes)
    for name, table in tables.items():
        storage.write_csv(record.with_name(f"{name}.csv"), storage.labelled(table, simulated))
    storage.write_json(record, {"simulated": simulated, **facts, "notes": notes_to_records(notes)})


def _frame(columns: dict[str, list[Any]]) -> pd.DataFrame:
    """JSON holds NaN as null and infinity as text."""

    def numeric(cells: list[Any]) -> bool:
        return all(cell is None or cell == "inf" or isinstance(cell, float) for cell in cells)

    return pd.DataFrame(
        {name: pd.Series(cells).astype(float) if numeric(cells) else cells for name, cells in columns.items()}
    )
