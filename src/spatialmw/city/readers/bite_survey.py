"""The survey records from which bite is measured."""

from collections.abc import Collection, Sequence

import pandas as pd

from spatialmw.city.model.bite import COLUMNS, OPTIONAL_COLUMNS
from spatialmw.config.workers import WorkerSource
from spatialmw.data.workers import stream_workers
from spatialmw.notes import Note


def read_bite_survey(
    sources: Sequence[WorkerSource], states: Collection[str] | None = None
) -> tuple[pd.DataFrame, list[Note]]:
    frames, notes = [], []
    for source in sources:
        stream = stream_workers(source, COLUMNS, OPTIONAL_COLUMNS)
        frames += [batch if states is None else batch[batch["state"].isin(states)] for batch in stream]
        notes += stream.notes
    return pd.concat(frames), notes
