"""A file's cells, before anything is known of their meaning."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table.files import format_of, read_bytes, require_size
from spatialmw.errors import InputError, list_some
from spatialmw.files import decode
from spatialmw.notes import Note

DELIMITERS = (",", "\t", ";", "|")
HEADER_SEARCH_ROWS = 60

Row = list[Any]


@dataclass(frozen=True)
class Grid:
    """One way to see a file as rows: a sheet of a workbook, or its text cut at one delimiter."""

    rows: Callable[[], Iterator[Row]]
    sheet: str | None = None
    delimiter: str | None = None
    first_row: int = 1  # Parquet and Stata viewers do not count the header

    def top(self) -> list[Row]:
        rows: list[Row] = []
        try:
            rows.extend(islice(self.rows(), HEADER_SEARCH_ROWS))
        except InputError:
            # Quotes look broken under the wrong delimiter; under the right one the full read reports them.
            return rows
        return rows


def open_grids(source: TableFile) -> tuple[list[Grid], list[Note]]:
    content = read_bytes(source.path, source.member)
    kind = format_of(content)
    if kind == "text":
        text, notes = decode(source.path, content, source.encoding)
        return [_text_grid(source.path, text, delimiter) for delimiter in DELIMITERS], notes
    try:
        return (_sheets(source, content) if kind == "workbook" else [_frame_grid(source.path, kind, content)]), []
    except (InputError, MemoryError):
        raise
    except Exception:  # each format's library has its own family of errors
        raise InputError(f"{source.path} is a damaged {kind} file. Save it again.") from None


def _text_grid(path: Path, text: str, delimiter: str) -> Grid:
    # Strict parsing catches a quote that is never closed, but would also refuse `"text" ,`.
    edge = rf"[{re.escape(delimiter)}\r\n]"
    if '" ' in text:
        text = re.sub(rf'((?:\A|(?<={edge})) *+"(?:[^"]++|"")*+") *(?={edge}|\Z)', r"\1", text)

    def rows() -> Iterator[Row]:
        lines = io.StringIO(text, newline="")
        read = 0
        try:
            for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
                read += 1
                yield row
        except csv.Error as error:
            long = f"a cell has over {csv.field_size_limit():,} characters. Remove its column, or close its quotes"
            problem = long if "limit" in str(error) else "a quotation mark is out of place. Close or remove it"
            raise InputError(f"{path}, row {read + 1}: {problem}.") from None

    return Grid(rows, delimiter=delimiter)


def _sheets(source: TableFile, content: bytes) -> list[Grid]:
    from python_calamine import CalamineWorkbook

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    if source.sheet is not None and source.sheet not in workbook.sheet_names:
        raise InputError(f"{source.path} has no sheet '{source.sheet}'. Choose from {list_some(workbook.sheet_names)}.")
    return [
        Grid(workbook.get_sheet_by_name(name).to_python(skip_empty_area=False).__iter__, sheet=name)
        for name in workbook.sheet_names
        if source.sheet in (None, name)
    ]


def _frame_grid(path: Path, kind: str, content: bytes) -> Grid:
    if kind == "parquet":
        from pyarrow.parquet import read_metadata

        shape = read_metadata(io.BytesIO(content))
        require_size(path, 4 * shape.num_rows * shape.num_columns)  # about what it would take as text
        frame = pd.read_parquet(io.BytesIO(content))
        frame = frame.reset_index(drop=not any(frame.index.names))
    else:
        frame = _read_stata(content)
    cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    return Grid([list(frame.columns), *cells].__iter__, first_row=0)


class Labelled(float):
    """A Stata value with a label: a number to a code or number column, its label to a text column."""

    label: str


def _read_stata(content: bytes) -> pd.DataFrame:
    values = pd.read_stata(io.BytesIO(content), convert_categoricals=False)
    try:
        labels = pd.read_stata(io.BytesIO(content))
    except ValueError:  # two values share a label, so the labels cannot stand for them
        return values
    for name in labels.select_dtypes("category"):
        cells = [Labelled(value) for value in values[name]]
        for cell, label in zip(cells, labels[name], strict=True):
            cell.label = str(label)
        values[name] = pd.Series(cells, dtype=object)
    return values
