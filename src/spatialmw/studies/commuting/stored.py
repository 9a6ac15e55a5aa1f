"""What one step of the study leaves for the next: a folder of Parquet tables, and notes."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd

from spatialmw.data.storage import atomic_folder, read_json, read_parquet, write_json, write_parquet
from spatialmw.notes import Note, notes_from_records, notes_to_records

ECONOMY = "economy.json"


def store(folder: Path, tables: Mapping[str, pd.DataFrame], notes: Iterable[Note]) -> None:
    with atomic_folder(folder, last="step.json") as staging:
        for name, table in tables.items():
            write_parquet(staging / f"{name}.parquet", table)
        write_json(staging / "step.json", {"tables": list(tables), "notes": notes_to_records(notes)})


def load(folder: Path, *steps: str) -> tuple[dict[str, pd.DataFrame], list[Note]]:
    tables, notes = dict[str, pd.DataFrame](), list[Note]()
    for step in steps:
        record = read_json(folder / step / "step.json")
        tables |= {name: read_parquet(folder / step / f"{name}.parquet") for name in record["tables"]}
        notes += notes_from_records(record["notes"])
    return tables, notes
