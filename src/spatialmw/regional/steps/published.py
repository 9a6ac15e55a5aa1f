"""Our simulations beside the cells that Haanwinckel (2025) prints."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.regional.model.sweep import summarise
from spatialmw.regional.model.tables import recompute

ABSOLUTE, RELATIVE = 0.002, 0.05  # a cell matches within either
FIRST_COLUMNS = ["table", "item", "published", "ours"]


def printed(name: str) -> pd.DataFrame:
    cells = pd.read_csv(Path(__file__).with_name(f"published_{name}.csv"), dtype={"table": str})
    return cells.fillna({"panel": ""}).rename(
        columns={"estimate": "published", "value": "published", "se": "published_se"}
    )


def simulate_tables(replications: int, seed: int) -> pd.DataFrame:
    """Every printed cell of the simulation tables. It is `matched` when the estimate and its error both are."""
    cells = recompute(printed("tables"), replications, seed)

    def near(ours: pd.Series, published: pd.Series) -> pd.Series:
        return published.isna() | ((ours - published).abs() <= np.maximum(ABSOLUTE, RELATIVE * published.abs()))

    return cells.assign(matched=near(cells["ours"], cells["published"]) & near(cells["our_se"], cells["published_se"]))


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
    frame["table"] = "Table " + frame["table"]
    return frame[FIRST_COLUMNS].join(frame.drop(columns=FIRST_COLUMNS))
