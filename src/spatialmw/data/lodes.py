"""Streaming readers for LODES origin-destination files and block crosswalks."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice, repeat, takewhile
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv as arrow_csv

from spatialmw.data.table.files import GZIP
from spatialmw.errors import InputError, out_of_memory
from spatialmw.files import require_file
from spatialmw.numerics.arrays import Ints, Mask

EARNINGS_COLUMNS = ("SE01", "SE02", "SE03")
FLOW_COLUMNS = ("w_geocode", "h_geocode", "S000", *EARNINGS_COLUMNS)
BLOCK_KEYS = {7: "tabblk2010", 8: "tabblk2020"}
STATE_OF_BLOCK, COUNTY_OF_BLOCK = 10**13, 10**10
AREAS = {"county": ("cty", 5), "tract": ("trct", 11), "place": ("stplc", 7), "subdivision": ("ctycsub", 10)}
BATCH_BYTES = 4 << 20
HEADER_BYTES = 4096
COMPILE_FROM_BYTES = 4 << 20  # a smaller file is read sooner than the compiled parser is loaded
Item = TypeVar("Item")


@dataclass(frozen=True)
class FlowBatch:
    first_row: int  # counting the header as row 1
    workplace: Ints
    residence: Ints
    jobs: Ints  # [group, row]


def stream_flows(path: Path) -> Iterator[FlowBatch]:
    """A file's block-to-block flows, a few megabytes at a time. A file may hold only its header."""
    row = 2
    for columns in _flow_columns(path):
        workplace, residence, total, jobs = *columns[:3], columns[3:]
        if jobs.min(initial=0) < 0:
            raise _bad_row(path, row + int(np.argmax((jobs < 0).any(axis=0))), "a count of jobs is negative")
        if (unequal := jobs.sum(axis=0) != total).any():
            raise _bad_row(path, row + int(np.argmax(unequal)), "SE01, SE02 and SE03 do not add up to S000")
        if len(total):
            yield FlowBatch(row, workplace, residence, jobs)
        row += len(total)


def _flow_columns(path: Path) -> Iterator[Ints]:
    """`FLOW_COLUMNS` by row. The compiled parser reads as far as it can, and Arrow reads or explains the rest."""
    header, done, seen = _header(path, FLOW_COLUMNS), 0, 0
    if path.stat().st_size >= COMPILE_FROM_BYTES:
        for columns in _regular_lines(path, header):
            if columns is None:
                break
            yield columns
            done += columns.shape[1]
        else:
            return
    for batch in _batches(path, dict.fromkeys(FLOW_COLUMNS, pa.int64())):
        for name in FLOW_COLUMNS:
            if batch[name].null_count:
                blank = int(np.argmax(batch[name].is_null().to_numpy(zero_copy_only=False)))
                raise _bad_row(path, 2 + seen + blank, f"{name} is missing")
        yield np.stack([batch[name].to_numpy()[max(done - seen, 0) :] for name in FLOW_COLUMNS])
        seen += batch.num_rows


def _regular_lines(path: Path, header: list[str]) -> Iterator[Ints | None]:
    """Unpacking and parsing each run ahead of the caller, in a thread."""
    from spatialmw.data.digits import parse_pieces

    targets = np.full(len(header), -1)
    targets[[header.index(name) for name in FLOW_COLUMNS]] = range(len(FLOW_COLUMNS))
    with _opened(path) as stream, ThreadPoolExecutor(1) as unpacker, ThreadPoolExecutor(1) as parser:
        pieces = takewhile(len, map(stream.read_buffer, repeat(BATCH_BYTES)))
        yield from _ahead(parser, parse_pieces(_ahead(unpacker, pieces), targets))


def _ahead(thread: ThreadPoolExecutor, items: Iterator[Item]) -> Iterator[Item]:
    """The same items, with the next few being made meanwhile."""
    coming = deque(thread.submit(list, islice(items, 1)) for _ in range(2))
    while ready := coming.popleft().result():
        coming.append(thread.submit(list, islice(items, 1)))
        yield ready[0]


def require_own_flows(path: Path, batch: FlowBatch, state: int, part: str) -> None:
    """A renamed copy of another file would count jobs twice."""
    wrong: Mask = batch.workplace // STATE_OF_BLOCK != state
    wrong |= (batch.residence // STATE_OF_BLOCK == state) != (part == "main")
    if wrong.any():
        row = int(np.argmax(wrong))
        raise InputError(
            f"{path}, row {batch.first_row + row:,}: the flow from {batch.residence[row]:015d} to "
            f"{batch.workplace[row]:015d} does not belong in state {state:02d}'s {part} file. Download it again."
        )


def unknown_block(path: Path, row: int, block: int) -> InputError:
    return InputError(
        f"{path}, row {row:,}: block {block:015d} is not in the crosswalk. LODES 7 and 8 share file names but not "
        "blocks: use flows and crosswalks of one version."
    )


def read_crosswalk(path: Path, version: int) -> pd.DataFrame:
    """block, postal, lat, lon, and each of `AREAS` with its `_name`. A code of nines, meaning none, is ''."""
    header, key = _header(path), BLOCK_KEYS[version]
    for other, other_key in BLOCK_KEYS.items():
        if key not in header and other_key in header:
            raise InputError(
                f"{path} is a LODES {other} crosswalk ({other_key}), but lodes.version is {version}. "
                "Use flows and crosswalks of one version."
            )
    types = {key: pa.int64(), "stusps": pa.binary()}
    types |= {source + suffix: pa.binary() for source, _ in AREAS.values() for suffix in ("", "name")}
    types |= {name: pa.float64() for name in ("blklatdd", "blklondd") if name in header}
    batches = list(_batches(path, types))
    if not sum(batch.num_rows for batch in batches):
        raise InputError(f"{path} lists no blocks. Download it again.")
    raw = pa.Table.from_batches(batches).to_pandas()
    if (bad := raw[key].isna() | raw[key].duplicated()).any():
        raise _bad_row(path, int(bad.argmax()) + 2, f"{key} is missing or repeats an earlier row")

    blocks = pd.DataFrame({"block": raw[key], "postal": _text(raw["stusps"])})
    for area, (source, width) in AREAS.items():
        code = _text(raw[source])
        blocks[area] = code.str.zfill(width).mask(code.str.fullmatch("9*"), "")
        blocks[f"{area}_name"] = _text(raw[f"{source}name"])
    return blocks.assign(lat=raw.get("blklatdd", np.nan), lon=raw.get("blklondd", np.nan))


def _text(cells: pd.Series) -> pd.Series:
    """Names are UTF-8 in some releases and Latin-1 in others."""

    def decoded(cell: bytes) -> str:
        try:
            return cell.decode().strip()
        except UnicodeDecodeError:
            return cell.decode("latin-1").strip()

    return cells.map({cell: decoded(cell) for cell in cells.unique()}).astype(str)


def _bad_row(path: Path, row: int, problem: str) -> InputError:
    return InputError(f"{path}, row {row:,}: {problem}. The file is not as published: download it again.")


@contextmanager
def _opened(path: Path) -> Iterator[pa.NativeFile]:
    require_file(path)
    with path.open("rb") as file:
        compression = "gzip" if file.read(2) == GZIP else None  # a browser may have unpacked it
    try:
        with pa.input_stream(path, compression=compression) as stream:
            yield stream
    except (OSError, pa.ArrowInvalid) as error:
        if out_of_memory(error):
            raise
        if row := re.search(r"Row #(\d+): (.*)", str(error)):
            raise _bad_row(path, int(row[1]), _in_plain_words(row[2])) from None
        raise InputError(f"{path} is cut short or damaged. Download it again.") from None


def _in_plain_words(complaint: str) -> str:
    if cells := re.match(r"Expected (\d+) columns, got (\d+)", complaint):
        return f"the header has {cells[1]} cells, and this row {cells[2]}"
    if cell := re.search(r"to (int)?.*?invalid value '(.{0,40})'", complaint):
        return f"{cell[2]!r} is not a {'whole number in digits' if cell[1] else 'number'}"
    return "the row cannot be read"


def _header(path: Path, required: Iterable[str] = ()) -> list[str]:
    with _opened(path) as stream:
        lines = stream.read(HEADER_BYTES).decode("utf-8-sig", errors="replace").splitlines()
    header = next(csv.reader(lines[:1]), [])
    for name in required:
        if name not in header:
            raise InputError(f"{path} has no column '{name}', so it is not this LODES file. Download it again.")
    return header


def _batches(path: Path, types: Mapping[str, pa.DataType]) -> Iterator[pa.RecordBatch]:
    _header(path, types)
    with _opened(path) as stream:
        yield from arrow_csv.open_csv(
            stream,
            # With threads, a parse error would not know its row.
            arrow_csv.ReadOptions(block_size=BATCH_BYTES, use_threads=False),
            convert_options=arrow_csv.ConvertOptions(column_types=types, include_columns=list(types)),
        )
