"""The closing section of every report: what was read, assumed, filled in and dropped."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Table

ORDER = ["warning", "assumed", "read", "dropped", "imputed"]


def ledger_tables(notes: Mapping[str, Iterable[Mapping[str, Any]]], prefix: str = "") -> list[Block]:
    """`notes` maps the name of a zone or scenario to its notes. One that several share is listed once."""
    rows = [{**note, "applies_to": name} for name, own in notes.items() for note in own]
    frame = pd.DataFrame(rows, columns=["kind", "text", "count", "unit", "applies_to"]).astype({"count": float})
    frame = frame.groupby(["kind", "text", "count", "unit"], dropna=False, sort=False, as_index=False).agg(", ".join)
    frame = frame.sort_values("kind", key=lambda kinds: kinds.map(ORDER.index), kind="stable")
    counted: Columns = {"count": ("Count", formats.count), "unit": ("Unit", str)}
    scope: Columns = {"applies_to": ("Applies to", str)} if len(notes) > 1 else {}
    assumed = frame["kind"].isin(["warning", "assumed"])
    none_lost = "" if frame["kind"].isin(["dropped", "imputed"]).any() else "Nothing was dropped or imputed."
    return [
        Table(f"{prefix}assumptions", "Assumptions", frame[assumed], {"text": ("What", str), **counted, **scope}),
        Table(
            f"{prefix}data_ledger",
            "What was read, dropped and imputed",
            frame[~assumed],
            {"kind": ("Kind", str), "text": ("What", str), **counted, **scope},
            none_lost,
        ),
    ]
