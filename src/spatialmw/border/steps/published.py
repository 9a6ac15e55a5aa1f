"""The figures that Pérez Pérez (2022) prints, beside a run's own."""

import pandas as pd

from spatialmw.report.published import FIRST_COLUMNS, marked

HOME, WORK, GAP = "log_residence_minimum", "log_workplace_minimum", "gap"
LABELS = {HOME: "residence minimum", WORK: "workplace minimum", GAP: "workplace minus residence minimum"}
# Table → term → one value a column, None where the column has no such term.
PRINTED: dict[str, dict[str, tuple[float | None, ...]]] = {
    "1": {
        HOME: (0.44, 0.00, 0.02, -0.02, 0.02, 0.00),
        WORK: (-0.78, -0.25, -0.25, -0.22, -0.19, -0.25),
        "observations": (7610, 7603, 7603, 7603, 7603, 7603),
    },
    "2": {GAP: (-0.40, -0.24, -0.26), "observations": (12416, 12136, 12136)},
    "3": {HOME: (0.02, 0.03, 0.00), WORK: (-0.02, -0.03, -0.03), "observations": (4973, 4660, 4660)},
    "4": {HOME: (0.00, 0.01, -0.02), WORK: (0.04, 0.03, 0.03), "observations": (4978, 4664, 4664)},
    "H.2": {GAP: (-0.34, -0.03, -0.02), "observations": (12290, 11672, 11672)},
    "H.3": {GAP: (0.32, 0.20, 0.01, -1.39, -0.30, -0.20), "observations": (1242, 1241, 1241, 1325, 1324, 1324)},
    "H.4": {
        HOME: (0.00, -0.11, -0.24),
        WORK: (-0.25, -0.08, -0.05),
        GAP: (None, None, None, -0.26, -0.08, -0.02),
        "observations": (7603, 7555, 7537, 12136, 12172, 12118),
    },
}


def versus_published(estimates: pd.DataFrame) -> pd.DataFrame:
    """`ours` is blank where the run has no such estimate."""
    ours = {}
    for row in estimates.itertuples():
        ours[row.table, row.column, row.term] = row.estimate
        ours[row.table, row.column, "observations"] = row.observations
    rows = [
        (f"Table {table}", f"({number}) {LABELS.get(term, term)}", value, ours.get((table, f"({number})", term)))
        for table, terms in PRINTED.items()
        for term, values in terms.items()
        for number, value in enumerate(values, 1)
        if value is not None
    ]
    return marked(pd.DataFrame(rows, columns=FIRST_COLUMNS).astype({"ours": float}))
