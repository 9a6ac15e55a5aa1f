"""Delimited text of any size, parsed by pyarrow a block at a time."""

import csv
import io
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from spatialmw.config.workers import WorkerSource
from spatialmw.data.table.files import decode
from spatialmw.data.table.grids import DELIMITERS, HEADER_SEARCH_ROWS
from spatialmw.data.table.layout import FOOTNOTE_OPENING
from spatialmw.data.workers.archives import open_bytes
from spatialmw.data.workers.raw import HeaderScore, RawFile
from spatialmw.errors import InputError
from spatialmw.notes import Note

HEAD_BYTES = 1 << 18
BLOCK_CHARACTERS = 1 << 24
ENCODINGS = ("utf-8-sig", "utf-16", "utf-32", "utf-16-le", "utf-16-be")


def open_delimited(source: WorkerSource, head: bytes, score: HeaderScore) -> RawFile:
    """`head` is the start of the file. The header is the line in it with the most known names."""
    if len(head) == HEAD_BYTES and b"\x00" not in head:
        head = head.rstrip(bytes(range(128, 256)))  # a character cut in two
    text, notes = decode(source.path, head, source.encoding)
    candidates = (*ENCODINGS, source.encoding or "cp1252")
    encoding = next((name for name in candidates if _gives(head, name, text)), "cp1252")
    lines = [line.rstrip("\n") for line in io.StringIO(text, newline=None)][:HEADER_SEARCH_ROWS] or [""]
    delimiter, above, headers = max(
        ((mark, i, _cells(line, mark)) for i, line in enumerate(lines) for mark in DELIMITERS),
        key=lambda found: (score(found[2]), -found[1], len(found[2])),
    )
    if titles := sum(bool(line.strip(delimiter + " ")) for line in lines[:above]):
        notes.append(Note("dropped", f"{source.path.name}: lines above the header.", titles, "rows"))
    errors = "replace" if encoding == "cp1252" else "strict"

    def batches(positions: list[int]) -> Iterator[pd.DataFrame]:
        done, footnotes = above + 1, 0
        with open_bytes(source.path, source.member) as stream:
            try:
                lines = io.TextIOWrapper(stream, encoding, errors)
                for _ in range(done):
                    lines.readline()
                while block := _block(lines):
                    frame, skipped = _parse(source, block, delimiter, len(headers), positions, done)
                    done, footnotes = done + len(frame) + skipped, footnotes + skipped
                    yield frame
            except UnicodeError:
                raise InputError(
                    f"{source.path} stops being {encoding.removesuffix('-sig')} text after row {done:,}. "
                    "Set `encoding:`, for example to cp1252."
                ) from None
        if footnotes:
            notes.append(Note("dropped", f"{source.path.name}: footnotes and blank lines.", footnotes, "rows"))

    return RawFile(headers, batches, delimiter, notes=notes)


def _gives(head: bytes, encoding: str, text: str) -> bool:
    try:
        return head.decode(encoding).lstrip("\ufeff").startswith(text)
    except UnicodeError:
        return False


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]
    except csv.Error:
        return []


def _block(lines: IO[str]) -> bytes:
    block = lines.read(BLOCK_CHARACTERS) + lines.readline()
    if block.count('"') % 2:  # the cut fell inside a quoted cell
        for _ in range(100):
            block += (line := lines.readline())
            if line.count('"') % 2:
                break
    return block.rstrip("\x1a\x00").encode()


def _parse(
    source: WorkerSource, block: bytes, delimiter: str, width: int, positions: list[int], done: int
) -> tuple[pd.DataFrame, int]:
    """The block's rows as text, and how many lines were not rows."""
    skipped: list[int] = []
    broken: list[Any] = []

    def misshapen(row: Any) -> str:
        if row.text.strip(delimiter + " \t") and not FOOTNOTE_OPENING.match(row.text.lstrip('"')):
            broken.append(row)
            return "error"
        skipped.append(row.number - 1)
        return "skip"

    # The last column is always read: a quote left open there would swallow the rest of the block unseen.
    names = [str(position) for position in dict.fromkeys([*positions, width - 1])]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(block),
            pyarrow.csv.ReadOptions(
                column_names=[str(i) for i in range(width)], use_threads=False, block_size=len(block) + 1
            ),
            pyarrow.csv.ParseOptions(
                delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False, invalid_row_handler=misshapen
            ),
            pyarrow.csv.ConvertOptions(include_columns=names, column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid as error:
        if not broken:
            raise InputError(f"{source.path} cannot be read after row {done} ({error}). Save it again.") from None
        raise InputError(
            f"{source.path}, row {done + broken[0].number}: {broken[0].actual_columns} cells under a header of "
            f"{width}. Complete the row, and put quotes around any value that contains {delimiter!r}."
        ) from None
    rows = done + 1 + np.delete(np.arange(len(table) + len(skipped)), skipped)
    frame = table.to_pandas().rename(columns=int).set_axis(rows)
    if len(frame) and (last := frame[width - 1].iloc[-1]).endswith("\n") and last.count(delimiter) >= width - 1:
        raise InputError(f"{source.path}, row {rows[-1]}: a quotation mark is never closed. Close or remove it.")
    return frame[positions], len(skipped)
