"""A step's tables and its record, as they are kept between steps."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.data.storage import labelled, write_csv, write_json
from spatialmw.notes import Note, notes_to_records

_TEXT = ("group", "term", "size", "table")


def store(
    record: Path, tables: Mapping[str, pd.DataFrame], notes: Iterable[Note], simulated: bool, **facts: Any
) -> None:
    """Each table as a CSV beside `record`, which is JSON and comes last."""
    for name, table in tables.items():
        write_csv(record.with_name(f"{name}.csv"), labelled(table, simulated))
    write_json(record, {"simulated": simulated, **facts, "notes": notes_to_records(notes)})


def load(folder: Path, name: str) -> pd.DataFrame:
    table = pd.read_csv(folder / f"{name}.csv", dtype=dict.fromkeys(_TEXT, str), keep_default_na=False, na_values="")
    return table.drop(columns="data", errors="ignore")
