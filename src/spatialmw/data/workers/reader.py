"""From a file to batches of standard columns, with a count of what each rule dropped."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.config.workers import WorkerSource
from spatialmw.data.table.files import format_of
from spatialmw.data.workers.acs import AcsPums, IpumsUsa
from spatialmw.data.workers.archives import open_bytes
from spatialmw.data.workers.cells import Cells, LacksColumnError, plain_key
from spatialmw.data.workers.cps import EARNINGS_QUESTIONS, Epi, IpumsCps, IpumsOrg, Morg
from spatialmw.data.workers.delimited import HEAD_BYTES, open_delimited
from spatialmw.data.workers.fixed_width import open_fixed_width
from spatialmw.data.workers.layout import COLUMNS, MAPPABLE, PAY, Kind, Layout, MappedTable
from spatialmw.data.workers.rais import Rais
from spatialmw.data.workers.raw import RawFile, open_binary, open_workbook
from spatialmw.errors import InputError, did_you_mean, list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Mask

# In the order of detection.
LAYOUTS: dict[str, type[Layout]] = {
    "morg": Morg,
    "epi": Epi,
    "ipums_cps": IpumsCps,
    "ipums_usa": IpumsUsa,
    "acs_pums": AcsPums,
    "rais": Rais,
    "table": MappedTable,
}
FIXED_WIDTH_LINE = re.compile(rb"[HP]?\d{4}")  # an IPUMS record starts with its year

Source = WorkerSource | str | PathLike[str]


def stream_workers(source: Source, columns: Sequence[str], optional: Sequence[str] = ()) -> "WorkerStream":
    """Batches with `columns`, and with those of `optional` that the file can give. The headers are checked at once."""
    return WorkerStream(
        source if isinstance(source, WorkerSource) else WorkerSource(path=Path(source)), columns, optional
    )


def read_workers(
    source: Source, columns: Sequence[str], optional: Sequence[str] = ()
) -> tuple[pd.DataFrame, list[Note]]:
    """The whole table, indexed by row number in the file, and its notes."""
    stream = stream_workers(source, columns, optional)
    workers = pd.concat(stream)
    workers.attrs["source"] = str(stream.source.path)
    return workers, stream.notes


class WorkerStream:
    """Iterate for frames indexed by row number in the file. `notes` is complete once they have all been read."""

    def __init__(self, source: WorkerSource, columns: Sequence[str], optional: Sequence[str]) -> None:
        for name in (*columns, *optional):
            if name not in COLUMNS:
                raise InputError(f"'{name}' is not a worker column.{did_you_mean(name, COLUMNS)}")
        self.source = source
        self._raw = _open(source)
        cells = Cells(source, self._raw)
        _check_mapping(source, cells)
        self.format: str = source.format or self._raw.format or _detect(cells)
        earnings_questions = self.format == "ipums_cps" and cells.has(*EARNINGS_QUESTIONS)
        self._layout = (IpumsOrg if earnings_questions else LAYOUTS[self.format])(cells)
        present = [name for name in optional if self._layout.if_present(name) is not None]
        self.columns = tuple(dict.fromkeys([*columns, *present]))
        self._reset()
        self._convert(cells.frame)  # no rows yet: this finds the headers to read, or the one that is lacking
        self._positions = sorted(cells.used or {0})

    def _reset(self) -> None:
        self._read = self._kept = 0
        self._counts: Counter[tuple[Kind, str]] = Counter()
        self._statements: dict[tuple[Kind, str], None] = {}
        self._months: set[tuple[float, float]] = set()

    def __iter__(self) -> Iterator[pd.DataFrame]:
        self._reset()
        for frame in self._raw.batches(self._positions):
            self._read += len(frame)
            workers = self._convert(frame)
            self._kept += len(workers)
            if len(workers):
                yield workers
        if not self._kept:
            reasons = " ".join(f"{count:,} {text}" for (_, text), count in self._counts.items() if count)
            problem = f"every row was dropped: {reasons} Check" if self._read else "there are no data rows. Check"
            raise InputError(f"{self.source.path}: {problem} the file and its `sample:`.")

    @property
    def notes(self) -> list[Note]:
        name = self.source.path.name
        notes = [Note("read", f"{name}, as {self._layout.title}.", self._read, "rows"), *self._raw.notes]
        notes += [Note(kind, f"{name}: {text}") for kind, text in self._statements]
        notes += [Note(kind, f"{name}: {text}", n, "rows") for (kind, text), n in self._counts.items() if n]
        if self.source.sample.top_code_factor != 1 and not self._layout.met_top_code and set(PAY) & set(self.columns):
            notes.append(Note("warning", f"{name}: no pay stands at a top code, so top_code_factor has no effect."))
        for year, months in sorted(Counter(year for year, _ in self._months).items()):
            if months < 12:
                text = f"{name}: {year:.0f} has {months} of 12 months, so its weights sum to that share of a year's."
                notes.append(Note("warning", text))
        return list(dict.fromkeys(notes))

    def _convert(self, frame: pd.DataFrame) -> pd.DataFrame:
        layout = self._layout
        layout.start(frame)
        keep = np.ones(len(frame), bool)
        try:
            for rows, reason in self._exclusions():
                self._counts["dropped", reason] += int((rows & keep).sum())
                keep &= ~rows
        except LacksColumnError as lack:
            raise self._refusal(lack, None) from None
        columns = {name: self._column(name) for name in self.columns}
        if self.source.sample.drop_imputed:
            self._blank_imputed(columns)
        for key, counted in layout.remarks.items():
            if counted is None:
                self._statements[key] = None
            else:
                self._counts[key] += int((counted & keep).sum())
        if layout.monthly and "weight" in columns:
            year, month = layout.if_present("year"), layout.if_present("month")
            if year is not None and month is not None:
                self._months |= {divmod(date, 100) for date in np.unique((year * 100 + month)[month > 0])}
        workers = pd.DataFrame(columns, index=pd.RangeIndex(len(frame))).set_axis(frame.index)[keep]
        return workers.astype({"year": "int64"}) if "year" in columns else workers

    def _exclusions(self) -> Iterator[tuple[Mask, str]]:
        sample = self.source.sample
        yield from self._layout.exclusions()
        if "weight" in self.columns:
            yield ~(self._column("weight") > 0), "rows without a weight above zero."
        if sample.min_age is not None:
            yield ~(self._column("age") >= sample.min_age), f"people under {sample.min_age}, or of unknown age."
        if sample.max_age is not None:
            yield ~(self._column("age") <= sample.max_age), f"people over {sample.max_age}, or of unknown age."
        if sample.positive_experience:
            experience = self._column("age") - self._column("schooling") - 6
            yield ~(experience > 0), "people whose potential experience is not positive, or is unknown."

    def _blank_imputed(self, columns: dict[str, Any]) -> None:
        for name in PAY:
            if name in columns:
                try:
                    imputed = self._layout.imputed_in(name) & (columns[name] > 0)
                except LacksColumnError as lack:
                    raise self._refusal(lack, "imputed") from None
                self._layout.remark("dropped", f"{name} that rests on an imputation. The rows stay.", imputed)
                columns[name] = np.where(imputed, np.nan, columns[name])

    def _column(self, name: str) -> Any:
        try:
            return self._layout[name]
        except LacksColumnError as lack:
            raise self._refusal(lack, name) from None

    def _refusal(self, lack: LacksColumnError, name: str | None) -> InputError:
        purpose = f", needed for {name}" if name not in (None, lack.header) else ""
        mapping = f", or map your own with `columns: {{{name}: YOUR_HEADER}}`" if name else ""
        unweighted = " To do without weights, set `equal_weights: true`." if name == "weight" else ""
        return InputError(
            f"{self.source.path}, read as {self._layout.title}, has no column '{lack.header}'{purpose} "
            f"(it has {list_some(self._raw.headers, 10)}). Add it{mapping}.{lack.hint}{unweighted}"
        )


def _open(source: WorkerSource) -> RawFile:
    with open_bytes(source.path, source.member) as stream:
        head = stream.read(HEAD_BYTES)
    if not head.strip():
        raise InputError(f"{source.path} is empty. Save the table again with a header row and its data.")
    signatures = [header for layout in LAYOUTS.values() for header in layout.signature]
    known = {plain_key(header) for header in (*COLUMNS, *signatures, *source.columns.values())}

    def score(cells: Collection[Any]) -> int:
        return len(known & {plain_key(str(cell)) for cell in cells})

    kind = "feather" if head.startswith(b"ARROW1") else format_of(head)
    if kind == "workbook":
        return open_workbook(source, score)
    if kind != "text":
        return open_binary(source, kind)
    if FIXED_WIDTH_LINE.match(head) and not re.search(rb"[,;\t|]", head[:4096]):
        return open_fixed_width(source)
    return open_delimited(source, head, score)


def _check_mapping(source: WorkerSource, cells: Cells) -> None:
    for name, header in source.columns.items():
        if name not in MAPPABLE:
            raise InputError(
                f"{source.path}: `columns:` maps '{name}', which is not a worker column. "
                f"Write each as `wage: YOUR_HEADER`.{did_you_mean(name, MAPPABLE)}"
            )
        if not cells.has(header):
            raise InputError(
                f"{source.path} has no column '{header}' (it has {list_some(cells.raw.headers, 10)}). "
                f"Correct `columns: {{{name}: {header}}}`.{did_you_mean(header, cells.raw.headers)}"
            )


def _detect(cells: Cells) -> str:
    return next((name for name, layout in LAYOUTS.items() if cells.has(*layout.signature)), "table")
