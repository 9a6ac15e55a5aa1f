"""The record of what a run assumed, dropped or filled in. Every note reaches the report."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Note:
    kind: Literal["read", "assumed", "imputed", "dropped", "warning"]
    text: str
    count: float | None = None
    unit: str = ""


def notes_to_records(notes: Iterable[Note]) -> list[dict[str, Any]]:
    """Notes as JSON records, each one once."""
    return [asdict(note) for note in dict.fromkeys(notes)]


def notes_from_records(records: Iterable[Mapping[str, Any]]) -> list[Note]:
    return [Note(**record) for record in records]
