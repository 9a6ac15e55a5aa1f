"""A file's headers, and batches of just the columns asked for, whatever its format."""

import io
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO, Any

import pandas as pd
import pyarrow as pa

from spatialmw.config.workers import WorkerSource
from spatialmw.data.table.grids import open_grids
from spatialmw.data.workers.archives import open_bytes
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note

BATCH_ROWS = 200_000


@dataclass(frozen=True)
class RawFile:
    """`batches` takes column positions. Its frames are labelled by them, and indexed by row number in the file."""

    headers: Sequence[str]
    batches: Callable[[list[int]], Iterator[pd.DataFrame]]
    delimiter: str | None = None
    implied_decimals: Mapping[int, int] = field(default_factory=dict)
    format: str | None = None  # when a codebook says so
    notes: list[Note] = field(default_factory=list)


HeaderScore = Callable[[Collection[Any]], int]


def open_binary(source: WorkerSource, kind: str) -> RawFile:
    """Stata, with codes and not their labels; Parquet; or Feather."""
    read = {"stata": _stata, "parquet": _parquet, "feather": _feather}[kind]

    @contextmanager
    def opened() -> Iterator[IO[bytes]]:
        with open_bytes(source.path, source.member) as stream:
            try:
                # These formats are read out of order, which only a plain file allows.
                plain = isinstance(stream, io.BufferedReader) and stream.seekable()
                yield stream if plain else io.BytesIO(stream.read())
            except (InputError, MemoryError):
                raise
            except Exception:  # each format's library has its own family of errors
                raise InputError(f"{source.path} is a damaged {kind} file. Download or save it again.") from None

    with opened() as stream:
        headers, _ = read(stream)

    def batches(positions: list[int]) -> Iterator[pd.DataFrame]:
        done = 0
        with opened() as stream:
            for frame in read(stream)[1]([headers[position] for position in positions]):
                yield frame.set_axis(positions, axis=1).set_axis(pd.RangeIndex(done + 1, done + 1 + len(frame)))
                done += len(frame)

    return RawFile(headers, batches)


Opened = tuple[list[str], Callable[[list[str]], Iterator[pd.DataFrame]]]


def _stata(stream: IO[bytes]) -> Opened:
    reader = pd.read_stata(stream, convert_categoricals=False, convert_dates=False, iterator=True)

    def frames(names: list[str]) -> Iterator[pd.DataFrame]:
        while True:
            try:
                frame = reader.read(BATCH_ROWS, columns=names)
            except StopIteration:
                return
            if frame.empty:
                return
            yield frame

    return list(reader.variable_labels()), frames


def _parquet(stream: IO[bytes]) -> Opened:
    from pyarrow.parquet import ParquetFile

    file = ParquetFile(stream)
    return file.schema_arrow.names, lambda names: (
        _frame(batch, names) for batch in file.iter_batches(BATCH_ROWS, columns=names)
    )


def _feather(stream: IO[bytes]) -> Opened:
    file = pa.ipc.open_file(stream)
    return file.schema.names, lambda names: (_frame(file.get_batch(i), names) for i in range(file.num_record_batches))


def _frame(batch: pa.RecordBatch, names: list[str]) -> pd.DataFrame:
    return batch.select(names).to_pandas(ignore_metadata=True)


def open_workbook(source: WorkerSource, score: HeaderScore) -> RawFile:
    grids, _ = open_grids(source)
    sheets = [grid for grid in grids if any(map(score, grid.top()))] or grids[:1]
    if len(sheets) > 1:
        names = list_some(grid.sheet for grid in sheets)
        raise InputError(f"{source.path}: sheets {names} could all hold the workers. Choose one with `sheet:`.")
    rows = list(sheets[0].rows()) or [[""]]
    header = rows.index(max(sheets[0].top() or rows, key=score))
    cells = pd.DataFrame(rows, index=pd.RangeIndex(1, len(rows) + 1), dtype=object).iloc[header + 1 :]
    cells = cells[(cells != "").any(axis=1)]
    return RawFile([str(cell) for cell in rows[header]], lambda positions: iter([cells[positions]]))
