"""Streaming readers for LODES origin-destination files and block crosswalks."""

import csv
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv as arrow_csv

from spatialmw.data.table.files import GZIP, require_file
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Ints

EARNINGS_COLUMNS = ("SE01", "SE02", "SE03")
BLOCK_KEYS = {7: "tabblk2010", 8: "tabblk2020"}
STATE_OF_BLOCK = 10**13
AREAS = {"county": ("cty", 5), "tract": ("trct", 11), "place": ("stplc", 7), "subdivision": ("ctycsub", 10)}
BATCH_BYTES = 4 << 20


@dataclass(frozen=True)
class FlowBatch:
    first_row: int  # counting the header as row 1
    workplace: Ints
    residence: Ints
    jobs: Ints  # [group, row]


def stream_flows(path: Path) -> Iterator[FlowBatch]:
    """A file's block-to-block flows, a few megabytes at a time. A file may hold only its header."""
    names = ("w_geocode", "h_geocode", "S000", *EARNINGS_COLUMNS)
    row = 2
    for batch in _batches(path, dict.fromkeys(names, pa.int64())):
        for name in names:
            if batch[name].null_count:
                blank = int(np.argmax(batch[name].is_null().to_numpy(zero_copy_only=False)))
                raise _bad_row(path, row + blank, f"{name} is missing")
        workplace, residence, total, *groups = (batch[name].to_numpy() for name in names)
        jobs = np.stack(groups)
        if jobs.min(initial=0) < 0:
            raise _bad_row(path, row + int(np.argmax((jobs < 0).any(axis=0))), "a count of jobs is negative")
        if (unequal := jobs.sum(axis=0) != total).any():
            raise _bad_row(path, row + int(np.argmax(unequal)), "SE01, SE02 and SE03 do not add up to S000")
        yield FlowBatch(row, workplace, residence, jobs)
        row += batch.num_rows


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
        if row := re.search(r"Row #(\d+): (.*)", str(error)):
            raise _bad_row(path, int(row[1]), row[2][:120]) from None
        raise InputError(f"{path} is cut short or damaged ({error}). Download it again.") from None


def _header(path: Path) -> list[str]:
    with _opened(path) as stream:
        lines = stream.read(4096).decode("utf-8-sig", errors="replace").splitlines()
    return next(csv.reader(lines[:1]), [])


def _batches(path: Path, types: Mapping[str, pa.DataType]) -> Iterator[pa.RecordBatch]:
    header = _header(path)
    for name in types:
        if name not in header:
            raise InputError(f"{path} has no column '{name}', so it is not this LODES file. Download it again.")
    with _opened(path) as stream:
        yield from arrow_csv.open_csv(
            stream,
            # With threads, a parse error would not know its row.
            arrow_csv.ReadOptions(block_size=BATCH_BYTES, use_threads=False),
            convert_options=arrow_csv.ConvertOptions(column_types=types, include_columns=list(types)),
        )
