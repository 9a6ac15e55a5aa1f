"""Regressions side by side, as a journal prints them."""

from collections.abc import Mapping, Sequence

import pandas as pd

from spatialmw.report import formats
from spatialmw.report.document import Columns, Table

STARS = "Standard errors in parentheses. * p < 0.1, ** p < 0.05, *** p < 0.01."


def regression_table(
    name: str,
    caption: str,
    estimates: pd.DataFrame,
    terms: Mapping[str, str],
    facts: Mapping[str, Sequence[str]] | None = None,
    note: str = "",
    digits: int = 2,
) -> Table:
    """`estimates` stacks each fit's `tidy()` with its heading in `column`, and is what the CSV holds.

    `terms` maps the terms to show to their labels. `facts` adds rows below them, one cell to a column.
    """
    headings = list(dict.fromkeys(estimates["column"]))
    cells = estimates.set_index(["column", "term"])
    rows = []
    for term, label in terms.items():
        pairs = [
            _cell(cells.loc[column, term], digits) if (column, term) in cells.index else ("", "") for column in headings
        ]
        rows += [[label, *(top for top, _ in pairs)], ["", *(bottom for _, bottom in pairs)]]
    observations = estimates.groupby("column")["observations"].first()[headings]
    rows.append(["Observations", *("" if pd.isna(count) else formats.count(count) for count in observations)])
    rows += [[label, *values] for label, values in (facts or {}).items()]
    columns: Columns = {str(place): (heading, str) for place, heading in enumerate(["", *headings])}
    frame = pd.DataFrame(rows, columns=list(columns))
    return Table(name, caption, frame, columns, f"{STARS} {note}".strip(), data=estimates)


def _cell(row: pd.Series, digits: int) -> tuple[str, str]:
    if pd.isna(row["estimate"]):
        return "not identified", ""
    stars = "*" * sum(row["p_value"] < level for level in (0.1, 0.05, 0.01))
    error = "no error" if pd.isna(row["std_error"]) else formats.decimal(row["std_error"], digits)
    return formats.decimal(row["estimate"], digits) + stars, f"({error})"
