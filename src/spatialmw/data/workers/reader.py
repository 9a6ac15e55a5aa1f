"""From a file to batches of standard columns, with a count of what each rule dropped."""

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
from spatialmw.data.workers.checks import UNITS, Periods, unit_counts
from spatialmw.data.workers.cps import Epi, IpumsCps, Morg
from spatialmw.data.workers.delimited import HEAD_BYTES, open_delimited
from spatialmw.data.workers.fixed_width import is_fixed_width, open_fixed_width
from spatialmw.data.workers.layout import COLUMNS, MAPPABLE, PAY, Kind, Layout, MappedTable, without_totals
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

Source = WorkerSource | str | PathLike[str]


def stream_workers(
    source: Source, columns: Sequence[str], optional: Sequence[str] = (), *, pooled: bool = False, dollars: bool = True
) -> "WorkerStream":
    """Batches with `columns`, and with those of `optional` that the file can give. The headers are checked at once.

    `pooled` keeps a multi-year ACS file as one sample of its last year, in that year's dollars.
    Without `dollars`, a table's pay may be in any currency and by any period.
    """
    file = source if isinstance(source, WorkerSource) else WorkerSource(path=Path(source))
    return WorkerStream(file, columns, optional, pooled=pooled, dollars=dollars)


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

    def __init__(
        self,
        source: WorkerSource,
        columns: Sequence[str],
        optional: Sequence[str],
        *,
        pooled: bool = False,
        dollars: bool = True,
    ) -> None:
        for name in (*columns, *optional):
            if name not in COLUMNS:
                raise InputError(f"'{name}' is not a worker column.{did_you_mean(name, COLUMNS)}")
        self.source = source
        self._raw = _open(source)
        cells = Cells(source, self._raw)
        _check_mapping(source, cells)
        self.format: str = source.format or self._raw.format or _detect(cells)
        self._layout = IpumsCps.suiting(cells) if self.format == "ipums_cps" else LAYOUTS[self.format](cells)
        self._layout.pooled = pooled
        present = [name for name in optional if self._layout.if_present(name) is not None]
        self.columns = tuple(dict.fromkeys([*columns, *present]))
        brazil = self.format == "rais" or "municipality" in source.columns or cells.has("municipality")
        any_unit = brazil or (self.format == "table" and not dollars)
        self._with_units: list[str] = []
        self._reset()
        self._convert(cells.frame)  # no rows yet: this finds the headers to read, or the one that is lacking
        # Hours come first, asked for or not: a wage derived from the wrong ones can look right.
        derived = [name for name in UNITS if name in self.columns or (name == "hours" and name in self._layout.derived)]
        self._with_units = [name for name in reversed(derived) if not (any_unit and name in PAY)]
        self._positions = sorted(cells.used | {0})

    def _reset(self) -> None:
        self._read = self._kept = 0
        self._counts: Counter[tuple[Kind, str]] = Counter()
        self._statements: dict[tuple[Kind, str], None] = {}
        self._periods = Periods()

    def __iter__(self) -> Iterator[pd.DataFrame]:
        self._reset()
        for frame in self._raw.batches(self._positions):
            self._read += len(frame)
            rows = without_totals(frame, only_first=self.format != "table")
            self._counts["dropped", "total rows."] += len(frame) - len(rows)
            workers = self._convert(rows)
            self._kept += len(workers)
            if len(workers):
                yield workers
        if not self._kept:
            reasons = " ".join(f"{count:,} {text}" for (_, text), count in self._counts.items() if count)
            problem = f"every row was dropped: {reasons} Check" if self._read else "there are no data rows. Check"
            raise InputError(f"{self.source.path}: {problem} the file and its `sample:`.")
        for name in self._with_units:
            for impossible, problem in self._periods.unit_problems(name):
                if impossible:
                    header = self.source.columns.get(name, name)
                    yearly = f" Yearly pay can be mapped, `columns: {{earnings: {header}}}`, beside weeks and hours."
                    hint = yearly if self.format == "table" and name in ("wage", "weekly_pay") else ""
                    raise InputError(f"{self.source.path}: {problem} Convert it to {UNITS[name].name}.{hint}")

    @property
    def notes(self) -> list[Note]:
        name = self.source.path.name
        notes = [Note("read", f"{name}, as {self._layout.title}.", self._read, "rows"), *self._raw.notes]
        notes += [Note(kind, f"{name}: {text}") for kind, text in self._statements]
        notes += [Note(kind, f"{name}: {text}", n, "rows") for (kind, text), n in self._counts.items() if n]
        if self.source.sample.top_code_factor != 1 and not self._layout.met_top_code and set(PAY) & set(self.columns):
            notes.append(Note("warning", f"{name}: no pay stands at a top code, so top_code_factor has no effect."))
        notes += [Note("warning", f"{name}: {text}") for text in self._warnings()] if self._kept else []
        return list(dict.fromkeys(notes))

    @property
    def periods(self) -> set[tuple[int, int]]:
        """The years and months of the rows given so far, with zero where the file does not say."""
        return {divmod(period, 100) for period, kept in self._periods.counts["kept"].items() if kept}

    def _warnings(self) -> Iterator[str]:
        periods = self._periods
        if self._layout.monthly and "weight" in self.columns:
            for year, months in periods.months().items():
                if year and months < 12:
                    yield f"{year} has {months} of 12 months, so its weights sum to that share of a year's."
        yield from periods.row_losses(self._layout.weighted_share)
        for name in self.columns:
            yield from periods.column_losses(name)
        for name in self._with_units:
            yield from (problem for _, problem in periods.unit_problems(name))

    def _convert(self, frame: pd.DataFrame) -> pd.DataFrame:
        layout = self._layout
        layout.start(frame)
        keep = np.ones(len(frame), bool)
        try:
            keep = self._without(layout.exclusions(), keep)
            sampled = keep if layout.mixes_samples else np.ones(len(frame), bool)
            keep = self._without(self._exclusions(), keep)
        except LacksColumnError as lack:
            raise self._refusal(lack, None) from None
        columns = {name: self._column(name) for name in self.columns}
        if self.source.sample.drop_imputed:
            self._blank_imputed(columns)
        layout.remark("dropped", "a spreadsheet's error marks, taken as unknown. The rows stay.", layout.cells.marked)
        for key, counted in layout.remarks.items():
            if counted is None:
                self._statements[key] = None
            else:
                self._counts[key] += int((counted & keep).sum())
        self._count_by_period(columns, sampled, keep)
        workers = pd.DataFrame(columns, index=pd.RangeIndex(len(frame))).set_axis(frame.index)[keep]
        return workers.astype({"year": "int64"}) if "year" in columns else workers

    def _without(self, exclusions: Iterator[tuple[Mask, str]], keep: Mask) -> Mask:
        for rows, reason in exclusions:
            self._counts["dropped", reason] += int((rows & keep).sum())
            keep = keep & ~rows
        return keep

    def _count_by_period(self, columns: dict[str, Any], sampled: Mask, keep: Mask) -> None:
        layout, period = self._layout, np.zeros(len(keep))
        # A pay's rules say whose pay they blanked. The status says who else should have had some.
        blanked = [rows for (kind, _), rows in layout.remarks.items() if kind == "dropped" and rows is not None]
        due = np.any(blanked, axis=0)
        if "status" in columns:
            due = columns["status"].eq("employed").to_numpy(bool) & (columns.get("self_employed", 0) != 1)
        for name, scale in (("year", 100), ("month", 1)):
            if (values := layout.if_readable(name)) is not None:
                period += scale * np.nan_to_num(values)
        weighted = sampled & (columns["weight"] > 0) if "weight" in columns else sampled
        counted = {"read": np.ones(len(keep), bool), "sampled": sampled, "weighted": weighted, "kept": keep}
        for name, values in columns.items():
            counted[f"known {name}"] = known = keep & np.asarray(pd.notna(values))
            if name in ("wage", "weekly_pay", "earnings"):
                counted[f"due {name}"] = known | keep & due
        for name in self._with_units:
            counted |= unit_counts(name, np.where(keep, layout[name], np.nan))
        self._periods.add(period, counted)

    def _exclusions(self) -> Iterator[tuple[Mask, str]]:
        sample = self.source.sample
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
    if is_fixed_width(source, head):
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
