"""Our simulations beside the cells that Haanwinckel (2025) prints."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.regional.model.sweep import summarise
from spatialmw.regional.model.tables import RECOVERED, recompute
from spatialmw.report.published import marked

# A cell matches within either. The first is under the last printed digit, so that zero matches only a printed zero.
ABSOLUTE, RELATIVE = 0.00075, 0.05
SWEEP_READINGS = {  # chosen on the number of processes in a table's panel
    **dict.fromkeys(("6 A", "A12 A"), "the density of extra jobs"),
    **dict.fromkeys(("A14 A", "A14 B", "A14 C"), "the screen on p90 − p50"),
}


def printed(name: str) -> pd.DataFrame:
    cells = pd.read_csv(Path(__file__).with_name(f"published_{name}.csv"), dtype={"table": str})
    return cells.fillna({"panel": ""}).rename(
        columns={"estimate": "published", "value": "published", "se": "published_se"}
    )


def simulate_tables(replications: int, seed: int) -> pd.DataFrame:
    """Every printed cell of the simulation tables. It is `matched` when the estimate and its error both are."""
    cells = recompute(printed("tables"), replications, seed)
    return cells.assign(matched=matches(cells))


def matches(cells: pd.DataFrame) -> pd.Series:
    def near(ours: pd.Series, published: pd.Series) -> pd.Series:
        return published.isna() | ((ours - published).abs() <= np.maximum(ABSOLUTE, RELATIVE * published.abs()))

    return near(cells["ours"], cells["published"]) & near(cells["our_se"], cells["published_se"])


def table_8(estimates: pd.DataFrame) -> pd.DataFrame:
    """The printed cells for Brazil, and the same estimators on a user's panel. The structural rows have no `ours`."""
    paper = "paper_" if "paper_estimate" in estimates else ""
    ours = estimates[["design", "outcome"]].assign(
        ours=estimates[f"{paper}estimate"], our_se=estimates[f"{paper}std_error"]
    )
    return printed("table_8").merge(ours, how="left")


def versus_published(tables: pd.DataFrame, sweeps: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The sweep's rows are those with a `statistic`. They come from other random processes, so none is `matched`."""
    parts = [tables]
    if sweeps:
        ours = summarise(pd.concat(sweeps, ignore_index=True))
        parts.append(printed("sweep").merge(ours, how="left"))
    frame = pd.concat(parts, ignore_index=True)
    words = frame.reindex(columns=["panel", "estimator", "statistic", "outcome"]).fillna("")
    frame["item"] = [", ".join(word for word in row if word not in ("", "none", "all")) for row in words.to_numpy()]
    readings = (frame["table"] + " " + words["panel"]).map(SWEEP_READINGS).where(words["statistic"] == "n_processes")
    used = frame["table"].map(RECOVERED).where(readings.isna(), readings)
    return marked(frame.assign(table="Table " + frame["table"]), used)
