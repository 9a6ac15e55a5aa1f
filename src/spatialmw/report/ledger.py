"""The closing section of every report: what was read, assumed, filled in and dropped."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Table

ORDER = ["warning", "assumed", "read", "dropped", "imputed"]


class Assumptions(Table):
    """Its files list the warnings too. On the page they stand at the top instead."""

    def without_warnings(self) -> Table:
        return replace(self, frame=self.frame[self.frame["kind"] != "warning"])

    def warnings(self) -> list[tuple[str, str]]:
        """The text of each, and what it counts and applies to."""
        found = []
        for note in self.frame[self.frame["kind"] == "warning"].to_dict("records"):
            counted = "" if pd.isna(note["count"]) else f"{note['unit'] or 'count'}: {formats.count(note['count'])}"
            scope = note["applies_to"] if "applies_to" in self.columns and note["applies_to"] != "all" else ""
            found.append((note["text"], "; ".join(filter(None, [scope, counted]))))
        return found


def changed_lines(notes: Iterable[Mapping[str, Any]]) -> list[str]:
    """What was dropped or imputed, for the terminal."""
    lines = []
    for note in notes:
        if note["kind"] in ("dropped", "imputed") and note["count"] != 0:
            count = formats.count(note["count"])
            unit = re.sub("s$", "", re.sub("ies$", "y", note["unit"])) if count == "1" else note["unit"]
            lines.append(f"{note['kind'].capitalize()} {count} {unit}: {note['text']}")
    return lines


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
        Assumptions(f"{prefix}assumptions", "Assumptions", frame[assumed], {"text": ("What", str), **counted, **scope}),
        Table(
            f"{prefix}data_ledger",
            "What was read, dropped and imputed",
            frame[~assumed],
            {"kind": ("Kind", str), "text": ("What", str), **counted, **scope},
            none_lost,
        ),
    ]
