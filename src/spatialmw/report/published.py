"""A part's results beside its paper's."""

import pandas as pd

from spatialmw.report import formats
from spatialmw.report.document import Columns, Table

MOST_UNFOLDED = 40


def published_table(name: str, caption: str, frame: pd.DataFrame, note: str = "") -> Table:
    """`frame` is a versus_published.csv: table, item, published, ours, and optionally a `comment`."""

    def number(value: float) -> str:
        return formats.count(value) if abs(value) >= 1000 else formats.setting(value)

    columns: Columns = {"table": ("Where", str), "item": ("Quantity", str)}
    columns |= {"published": ("Published", number), "ours": ("Ours", number)}
    if "comment" in frame:
        columns["comment"] = ("Comment", str)
    return Table(name, caption, frame, columns, note, folded=len(frame) > MOST_UNFOLDED)
