"""A part's results beside its paper's: the layout of every versus_published.csv, and how it is shown."""

import pandas as pd

from spatialmw.report import formats
from spatialmw.report.document import Columns, Table

FIRST_COLUMNS = ["table", "item", "published", "ours"]
USED = "used_to_set"
MOST_UNFOLDED = 40


def marked(frame: pd.DataFrame, used_to_set: pd.Series | None = None) -> pd.DataFrame:
    """The fifth column names the input or reading that was chosen on a cell, whose match is then no test."""
    return frame[FIRST_COLUMNS].assign(**{USED: used_to_set}).join(frame.drop(columns=FIRST_COLUMNS))


def match_count(frame: pd.DataFrame) -> str:
    """A sentence. A cell whose `matched` is blank cannot tell a match from no effect, and is not counted."""
    judged = frame.dropna(subset="matched")
    matched, used = judged["matched"].astype(bool), judged.reindex(columns=[USED])[USED].notna()
    text = f"{matched.sum()} of {len(judged)} cells are matched"
    if used.any():
        text += f", or {matched[~used].sum()} of {(~used).sum()} without the {used.sum()} used to set an input"
    return f"{text}."


def published_table(name: str, caption: str, frame: pd.DataFrame, note: str = "") -> Table:
    """`frame` is a versus_published.csv, with `matched` and `comment` if the part has them."""

    def number(value: float) -> str:
        return formats.count(value) if abs(value) >= 1000 else formats.setting(value)

    columns: Columns = {"table": ("Where", str), "item": ("Quantity", str)}
    columns |= {"published": ("Published", number), "ours": ("Ours", number)}
    optional: Columns = {"matched": ("Matched", lambda matched: "yes" if matched else "no")}
    optional |= {USED: ("Used to set", str), "comment": ("Comment", str)}
    columns |= {key: shown for key, shown in optional.items() if key in frame and frame[key].notna().any()}
    if USED in frame:
        used = frame[USED].count()
        told = f"Cells that were used to set an input, and so are no test: {used or 'none'} of {len(frame)}."
        note = f"{note} {told}".strip()
    return Table(name, caption, frame, columns, note, folded=len(frame) > MOST_UNFOLDED)
