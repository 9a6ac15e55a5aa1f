"""The record of what a run assumed, dropped or filled in. Every note reaches the report."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Note:
    kind: Literal["read", "assumed", "imputed", "dropped", "warning"]
    text: str
    count: float | None = None
    unit: str = ""


Attempt = Callable[[], object]  # raises, or returns something that may hold notes


def notes_in(result: object) -> list[Note]:
    """The notes in a reader's result: its `notes`, or those among the values that it returns."""
    if isinstance(result, list | tuple):
        return [note for item in result for note in notes_in(item)]
    notes = [result] if isinstance(result, Note) else getattr(result, "notes", ())
    return list(notes) if isinstance(notes, list | tuple) else []


def notes_to_records(notes: Iterable[Note]) -> list[dict[str, Any]]:
    """Notes as JSON records, each one once."""
    return [asdict(note) for note in dict.fromkeys(notes)]


def notes_from_records(records: Iterable[Mapping[str, Any]]) -> list[Note]:
    return [Note(**record) for record in records]
