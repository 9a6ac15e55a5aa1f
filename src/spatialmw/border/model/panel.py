"""A county-pair-year frame, checked, with the columns that the designs derive from it."""

from collections import Counter, defaultdict
from itertools import compress

import numpy as np
import pandas as pd

from spatialmw.numerics.arrays import log_or
from spatialmw.places import refuse_rows, require_columns

ENDS = ("residence", "workplace")
DIVISIONS = {
    "New England": "09 23 25 33 44 50",
    "Middle Atlantic": "34 36 42",
    "East North Central": "17 18 26 39 55",
    "West North Central": "19 20 27 29 31 38 46",
    "South Atlantic": "10 11 12 13 24 37 45 51 54",
    "East South Central": "01 21 28 47",
    "West South Central": "05 22 40 48",
    "Mountain": "04 08 16 30 32 35 49 56",
    "Pacific": "02 06 15 41 53",
}
DIVISION_OF_STATE = {state: division for division, states in DIVISIONS.items() for state in states.split()}


def with_states(panel: pd.DataFrame) -> pd.DataFrame:
    """Adds `crosses` and, unless the frame has them, each end's state from its county code."""
    require_columns(panel, "the panel", [*ENDS, "year", "low"])
    refuse_rows(
        panel,
        "the panel",
        panel[[*ENDS, "year"]].isna().any(axis=1).to_numpy(),
        "a county or year is blank. Fill it in.",
    )
    frame = panel.copy(deep=False)
    for end in ENDS:
        if f"{end}_state" not in frame:
            county, distinct = pd.factorize(frame[end])
            frame[f"{end}_state"] = distinct.astype(str).str.zfill(5).str[:2].take(county)
    return frame.assign(crosses=frame["residence_state"] != frame["workplace_state"])


def prepare(panel: pd.DataFrame) -> pd.DataFrame:
    """Adds states, divisions, `segment`, `pair`, the log minimum wages and their `gap`."""
    frame = with_states(panel)
    require_columns(frame, "the panel", [f"{end}_minimum" for end in ENDS])
    repeated = frame.duplicated([*ENDS, "year"]).to_numpy()
    refuse_rows(frame, "the panel", repeated, "{residence} to {workplace} in {year} appears twice. Keep one row.")
    for group in frame.columns.intersection(["low", "mid", "high"]):
        refuse_rows(frame, "the panel", (frame[group] < 0).to_numpy(), f"{group} is negative. Give counts, not logs.")
    for end in ENDS:
        minimum = frame[f"{end}_minimum"].to_numpy(float)
        refuse_rows(frame, "the panel", minimum <= 0, f"{end}_minimum must be above zero. Give dollars an hour.")
        frame[f"log_{end}_minimum"] = log_or(minimum, np.nan)
        if f"{end}_division" not in frame:
            frame[f"{end}_division"] = frame[f"{end}_state"].map(DIVISION_OF_STATE).fillna("other")
    frame["gap"] = frame["log_workplace_minimum"] - frame["log_residence_minimum"]
    frame["pair"] = frame.groupby(list(ENDS)).ngroup()
    return frame if "segment" in frame else frame.assign(segment=_segments(frame))


def _segments(frame: pd.DataFrame) -> pd.Categorical:
    """The pair of states. A pair within a state joins the border that most of its home county's crossers use.

    Failing that it joins its work county's or its state's, so that it is clustered with flows it is compared to.
    """
    pairs = frame.drop_duplicates("pair").sort_values("pair")
    places = pairs[[*ENDS, "residence_state", "workplace_state"]].astype(str).to_numpy().tolist()
    own, crosses = ["-".join(sorted(ends[2:])) for ends in places], pairs["crosses"].tolist()
    commuters = frame.groupby("pair")["low"].sum().tolist()
    uses: dict[str, Counter[str]] = defaultdict(Counter)
    for ends, segment, count in compress(zip(places, own, commuters, strict=True), crosses):
        for place in ends:
            uses[place][segment] += count
    busiest = {place: max(sorted(counts), key=counts.__getitem__) for place, counts in uses.items()}
    segments = [
        segment if across else next((busiest[place] for place in ends if place in busiest), segment)
        for ends, segment, across in zip(places, own, crosses, strict=True)
    ]
    return pd.Categorical(segments)[frame["pair"].to_numpy()]
