"""Survey files, pooled into one year's worth of wage earners."""

from collections.abc import Sequence

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.config.workers import WorkerSource
from spatialmw.data.puma import apportion, read_puma_crosswalk
from spatialmw.data.workers import read_workers
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note

OPTIONAL = ("month", "hours", "female", "race", "education", "age", "sector", "restaurant", "tipped", "hourly_rate")
HOURLY = (2, 200)  # where a median hourly wage lies
FEWEST_LOCAL_RECORDS = 200


def read_survey(sources: Sequence[WorkerSource]) -> tuple[pd.DataFrame, list[Note]]:
    """year, state, weight and wage, and those of `OPTIONAL` that a file has."""
    frames, notes = [], list[Note]()
    seen: dict[tuple, WorkerSource] = {}
    for source in sources:
        frame, own = _earners(source, ["year", "state"], list(OPTIONAL))
        periods = frame.reindex(columns=["state", "year", "month"]).drop_duplicates().fillna(0)
        for period in periods.itertuples(index=False):
            if (other := seen.setdefault(period, source)) is not source:
                raise InputError(
                    f"{other.path} and {source.path} both hold state {period.state} in {period.year}, "
                    "whose workers would count twice. Keep one."
                )
        frames.append(frame)
        notes += own
    survey = pd.concat(frames, ignore_index=True)
    years = survey["year"].nunique()
    if years > 1:
        notes.append(Note("assumed", f"{years} survey years are pooled, each weight divided by {years}."))
        if short := [state for state, own in survey.groupby("state")["year"].nunique().items() if own < years]:
            notes.append(
                Note("warning", f"The survey lacks a year for state {list_some(short)}, so it counts too few.")
            )
    return survey.assign(weight=survey["weight"] / years), notes


def read_local_wages(sources: Sequence[WorkerSource], pumas: TableFile) -> tuple[pd.DataFrame, list[Note]]:
    """state, county, weight and wage, from ACS records. A county with too few of them is blank."""
    frames, notes = zip(*(_earners(source, ["puma"], []) for source in sources), strict=True)
    crosswalk, read = read_puma_crosswalk(pumas)
    shared, apportioned = apportion(pd.concat(frames), crosswalk)
    enough = shared.groupby("area")["area"].transform("size") >= FEWEST_LOCAL_RECORDS
    local = shared.assign(state=shared["puma"].str[:2], county=shared["area"].where(enough))
    text = (
        f"Counties with {FEWEST_LOCAL_RECORDS} ACS records or more take their wage distribution from their residents', "
        "mapped by quantile onto the state's survey. Other places take the state's."
    )
    used = Note("assumed", text, local["county"].nunique(), "counties")
    return local, [*(note for own in notes for note in own), *read, *apportioned, used]


def _earners(source: WorkerSource, keys: list[str], optional: list[str]) -> tuple[pd.DataFrame, list[Note]]:
    frame, notes = read_workers(source, [*keys, "weight", "wage"], optional)
    unpaid = frame["wage"].isna()
    unplaced = frame[keys].isna().any(axis=1) & ~unpaid
    for rows, lack in ((unpaid, "a wage, such as those with no job"), (unplaced, f"a {keys[-1]}")):
        if rows.any():
            notes.append(Note("dropped", f"{source.path.name}: people without {lack}.", int(rows.sum()), "rows"))
    frame = frame[~unpaid & ~unplaced]
    if frame.empty:
        raise InputError(f"{source.path} has nobody with a wage and a {keys[-1]}. Check its columns.")
    if not HOURLY[0] < (middle := frame["wage"].median()) < HOURLY[1]:
        raise InputError(
            f"{source.path}: the median wage is {middle:,.2f}, which is no hourly wage. Give dollars an hour."
        )
    return frame, notes
