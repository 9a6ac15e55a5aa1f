"""The sample rules, and what each removes."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.border.model.panel import ENDS, with_states
from spatialmw.border.settings import Rules
from spatialmw.config.lodes import GROUPS
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats

CLUSTERS = 5


@dataclass(frozen=True)
class Selection:
    panel: pd.DataFrame  # every kept pair in every year that its workplace state published; no commuters is zero
    attrition: pd.DataFrame  # what is left after each rule
    least_commuters: float

    def tidy(self) -> pd.DataFrame:
        return self.attrition


def select_sample(
    flows: pd.DataFrame,
    rules: Rules | None = None,
    unpublished: Mapping[str, Collection[int]] | None = None,
    local_minimums: Collection[str] = (),
    years: Collection[int] | None = None,
) -> Selection:
    """`flows` has residence, workplace, year, low and optionally mid and high, and may leave zeros out.

    `unpublished` maps states to their years without data. `local_minimums` are the counties to leave out.
    """
    rules, unpublished, flows = rules or Rules(), unpublished or {}, with_states(flows)
    groups = [group for group in GROUPS if group in flows]
    calendar = pd.DataFrame(
        [
            (state, year)
            for state in flows["workplace_state"].unique()
            for year in sorted(flows["year"].unique() if years is None else years)
            if year not in unpublished.get(state, ())
        ],
        columns=["workplace_state", "year"],
    ).astype(flows.dtypes[["workplace_state", "year"]])
    keys = [*ENDS, "residence_state", "workplace_state", "crosses"]
    pairs = flows.merge(calendar).groupby(keys, as_index=False)[groups].sum()
    published = calendar["workplace_state"].value_counts().reindex(pairs["workplace_state"])
    pairs["mean"] = pairs["low"] / published.to_numpy()
    steps = []

    def keep(rule: str, kept: pd.Series) -> pd.DataFrame:
        steps.append({"rule": rule, **tally(pairs[kept], len(pairs[kept]))})
        return pairs[kept]

    if rules.missing_years == "drop_state":
        incomplete = [state for state, missing in unpublished.items() if missing]
        kept = ~(pairs["residence_state"].isin(incomplete) | pairs["workplace_state"].isin(incomplete))
        pairs = keep("Neither state misses a year", kept)
    pairs = keep("Neither county has a higher local minimum", ~pairs[list(ENDS)].isin(list(local_minimums)).any(axis=1))
    least = rules.least_commuters
    if least == "kmeans":
        least = second_cluster_start(pairs.loc[pairs["crosses"], "mean"].to_numpy())
    pairs = keep(f"At least {least:,.4g} low-wage commuters a year", pairs["mean"] >= least)

    panel = pairs[keys].merge(calendar).merge(flows[[*ENDS, "year", *groups]], how="left")
    panel[groups] = panel[groups].fillna(0).astype(flows.dtypes[groups])
    return Selection(panel.drop(columns="crosses"), pd.DataFrame(steps), float(least))


def tally(flows: pd.DataFrame, pairs: int) -> dict[str, float]:
    return {
        "pairs": pairs,
        "jobs": flows.filter(GROUPS).to_numpy().sum(),
        "low_wage_jobs": flows["low"].sum(),
        "low_wage_crossers": flows.loc[flows["crosses"], "low"].sum(),
    }


def second_cluster_start(values: Floats) -> float:
    """The least value outside the lowest of five k-means clusters.

    In one dimension the best clusters are runs of the sorted values, and dynamic programming finds them exactly.
    """
    distinct, counts = np.unique(values, return_counts=True)
    if len(distinct) < CLUSTERS:
        raise InputError(f"k-means needs {CLUSTERS} county pairs of different sizes. Set least_commuters to a number.")
    size, total = (np.append(0, np.cumsum(part)) for part in (counts, counts * distinct))
    last = len(distinct)
    # gain[i] is the greatest sum of (cluster total)² / size over the values from i on, which is the least variance.
    gain, cut = np.append((total[-1] - total[:-1]) ** 2 / (size[-1] - size[:-1]), -np.inf), np.zeros(last, dtype=int)
    for clusters in range(2, CLUSTERS + 1):
        later, gain = gain, np.full(last + 1, -np.inf)
        waiting = [(0, last - clusters, 1, last - clusters + 1)]
        while waiting:  # the best cut never moves down as the start moves up
            first, final, lowest, highest = waiting.pop()
            if first <= final:
                start = (first + final) // 2
                cuts = np.arange(max(lowest, start + 1), highest + 1)
                gains = (total[cuts] - total[start]) ** 2 / (size[cuts] - size[start]) + later[cuts]
                gain[start], cut[start] = gains.max(), cuts[gains.argmax()]
                waiting += [(first, start - 1, lowest, cut[start]), (start + 1, final, cut[start], highest)]
    return float(distinct[cut[0]])
