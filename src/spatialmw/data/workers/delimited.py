"""Delimited text of any size, parsed by pyarrow a block at a time."""

import csv
import io
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute
import pyarrow.csv

from spatialmw.config.workers import WorkerSource
from spatialmw.data.table.grids import DELIMITERS, HEADER_SEARCH_ROWS
from spatialmw.data.table.layout import FOOTNOTE_OPENING
from spatialmw.data.workers.archives import open_bytes
from spatialmw.data.workers.raw import HeaderScore, RawFile
from spatialmw.errors import InputError
from spatialmw.files import decode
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
    # Latin-1 passes bytes through unchanged and fast, so that only the columns read need decoding.
    outer, passed, inner = (encoding, "utf-8", "utf-8") if b"\x00" in head[:400] else ("latin-1", "latin-1", encoding)

    def batches(positions: list[int]) -> Iterator[pd.DataFrame]:
        done, skipped = above + 1, 0
        with open_bytes(source.path, source.member) as stream:
            try:
                lines = io.TextIOWrapper(stream, outer)
                for _ in range(done):
                    lines.readline()
                while block := _block(lines).encode(passed):
                    frame, unused = _Block(source.path, block, inner, delimiter, headers, done).data_rows(positions)
                    done, skipped = done + len(frame) + unused, skipped + unused
                    yield frame
            except UnicodeError:
                raise InputError(
                    f"{source.path} stops being {encoding.removesuffix('-sig')} text after row {done:,}. "
                    "Set `encoding:`, for example to cp1252."
                ) from None
        if skipped:
            text = f"{source.path.name}: footnotes, blank lines and repeated headers."
            notes.append(Note("dropped", text, skipped, "rows"))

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


def _block(lines: IO[str]) -> str:
    block = lines.read(BLOCK_CHARACTERS) + lines.readline()
    if block.count('"') % 2:  # the cut fell inside a quoted cell
        for _ in range(100):
            block += (line := lines.readline())
            if line.count('"') % 2:
                break
    return block.rstrip("\x1a\x00")


@dataclass
class _Block:
    path: Path
    content: bytes
    encoding: str
    delimiter: str
    headers: list[str]
    done: int  # rows before this block

    def data_rows(self, positions: list[int]) -> tuple[pd.DataFrame, int]:
        """The data rows as text, and how many rows were not data."""
        last = len(self.headers) - 1
        table, skipped = self._columns(sorted({0, *positions, last}))
        rows = self.done + 1 + np.delete(np.arange(len(table) + len(skipped)), skipped)
        frame = pd.DataFrame({int(name): self._text(table[name]) for name in table.column_names}).set_axis(rows)
        if len(frame) and (cell := frame[last].iloc[-1]).endswith("\n") and cell.count(self.delimiter) >= last:
            raise InputError(f"{self.path}, row {rows[-1]}: a quotation mark is never closed. Close or remove it.")
        first = frame[0].str.lstrip("\ufeff ")
        unused = (first == "") | first.str.match(FOOTNOTE_OPENING.pattern, case=False)
        if last and (unused := unused & (frame[last] == "")).any():  # only now is it worth parsing every column
            for column in self._columns(list(range(1, last + 1)))[0].columns:
                unused &= pyarrow.compute.binary_length(column).to_numpy() == 0
        unused |= (first == self.headers[0]) & (frame[last] == self.headers[last])
        return (frame[~unused] if unused.any() else frame)[positions], len(skipped) + int(unused.sum())

    def _columns(self, positions: list[int]) -> tuple[pa.Table, list[int]]:
        """Cells as bytes, and the places of footnotes and blank lines that are not as wide as the header."""
        with suppress(pa.ArrowInvalid):
            return self._read(positions, None), []
        # pyarrow can show a misshapen row only as UTF-8.
        self.content, self.encoding = self._decode(self.content).encode(), "utf-8"
        misshapen: list[Any] = []

        def is_data(row: Any) -> bool:
            return bool(row.text.strip(self.delimiter + " \t")) and not FOOTNOTE_OPENING.match(row.text.lstrip('"'))

        def judge(row: Any) -> str:
            misshapen.append(row)
            return "error" if is_data(row) else "skip"

        try:
            return self._read(positions, judge), [row.number - 1 for row in misshapen]
        except pa.ArrowInvalid:
            if not misshapen or not is_data(row := misshapen[-1]):
                raise InputError(f"{self.path} cannot be read past row {self.done}. Save it again as CSV.") from None
            raise InputError(
                f"{self.path}, row {self.done + row.number}: {row.actual_columns} cells under a header of "
                f"{len(self.headers)}. Complete the row, and put quotes around any value with {self.delimiter!r} in it."
            ) from None

    def _read(self, positions: list[int], on_misshapen: Any) -> pa.Table:
        names, wanted = list(map(str, range(len(self.headers)))), list(map(str, positions))
        return pyarrow.csv.read_csv(
            pa.BufferReader(self.content),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(self.content) + 1),
            pyarrow.csv.ParseOptions(
                delimiter=self.delimiter,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=on_misshapen,
            ),
            pyarrow.csv.ConvertOptions(include_columns=wanted, column_types=dict.fromkeys(wanted, pa.binary())),
        )

    def _text(self, column: pa.ChunkedArray) -> pd.Series:
        with suppress(pa.ArrowInvalid):
            if pyarrow.compute.all(pyarrow.compute.string_is_ascii(text := column.cast(pa.string()))).as_py():
                return text.to_pandas()
        coded = column.combine_chunks().dictionary_encode()
        distinct = pa.array(map(self._decode, coded.dictionary.to_pylist()), pa.string())
        return distinct.take(coded.indices).to_pandas()

    def _decode(self, content: bytes) -> str:
        return content.decode(self.encoding, "replace" if self.encoding == "cp1252" else "strict")
