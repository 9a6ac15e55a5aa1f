"""Writing results so that a file is either whole or absent, and reading back what was stored."""

import hashlib
import json
import math
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.errors import InputError, list_some

FORMAT_VERSION = 1
_VERSION_KEY = b"spatialmw_format_version"
_FORMULA = re.compile(r"[=+\-@\t\r]")
_SIGNED_NUMBER = re.compile(r"[-+][\d.,]+%?")


@contextmanager
def atomic_file(path: Path) -> Iterator[Path]:
    """A temporary path that replaces `path` only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def atomic_folder(
    folder: Path, last: str, protected: Iterable[Path] = (), replaceable: set[str] | None = None
) -> Iterator[Path]:
    """A staging folder whose files move into `folder` only if the block succeeds.

    The file named `last` is removed first and arrives last, so its presence marks a whole set. If `replaceable`
    names the files that may be replaced, any other in the way stops the move.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Choose a folder for the results.")
    folder.mkdir(parents=True, exist_ok=True)
    staging = Path(tempfile.mkdtemp(prefix=".partial-", dir=folder))
    try:
        yield staging
        names = sorted(file.relative_to(staging) for file in staging.rglob("*") if file.is_file())
        inputs = {path.resolve() for path in protected}
        for name in names:
            if (folder / name).resolve() in inputs:
                raise InputError(f"Writing {folder / name} would replace an input. Choose another folder.")
            if (folder / name).is_dir():
                raise InputError(f"{folder / name} is a folder. Move it, or write the results elsewhere.")
        others = [name for name in names if replaceable is not None and name.as_posix() not in replaceable]
        if others := [name for name in others if (folder / name).exists()]:
            raise InputError(
                f"{folder} holds {list_some(others)}, which an earlier run did not write or which you have changed. "
                "Move them away, or choose another folder."
            )
        for name in names:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / last).unlink(missing_ok=True)
        for name in sorted(names, key=lambda name: name == Path(last)):
            (staging / name).replace(folder / name)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def write_text(path: Path, text: str) -> None:
    with atomic_file(path) as partial:
        partial.write_text(text, encoding="utf-8", newline="\n")


def labelled(frame: pd.DataFrame, simulated: bool) -> pd.DataFrame:
    """Results of simulated data say so in a last column, since a table travels without its report."""
    return frame.assign(data="simulated") if simulated else frame


def write_csv(path: Path, frame: pd.DataFrame) -> None:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    safe = frame.rename(columns=_inert)
    for name in safe.select_dtypes(exclude=["number", "bool"]):
        safe[name] = safe[name].map(_inert)
    write_text(path, safe.to_csv(index=False, lineterminator="\n"))


def read_csv(path: Path) -> pd.DataFrame:
    """A table that `write_csv` wrote, without its label."""
    text = dict.fromkeys(("group", "term", "size", "table", "region", "name", "subject", "panel", "band_km"), str)
    return pd.read_csv(path, dtype=text, keep_default_na=False, na_values="").drop(columns="data", errors="ignore")


def _inert(cell: Any) -> Any:
    risky = isinstance(cell, str) and _FORMULA.match(cell) and not _SIGNED_NUMBER.fullmatch(cell)
    return f"'{cell}" if risky else cell


def write_json(path: Path, record: Mapping[str, Any]) -> None:
    stamped = _strict_json({"format_version": FORMAT_VERSION, **record})
    write_text(path, json.dumps(stamped, indent=2, ensure_ascii=False, allow_nan=False) + "\n")


def _strict_json(value: Any) -> Any:
    """JSON has no infinity and no NaN: they become the text "inf" and null."""
    if isinstance(value, Mapping):
        return {str(key): _strict_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict_json(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return str(value) if isinstance(value, Path) else value


def read_json(path: Path) -> dict[str, Any]:
    record: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
    _check_version(path, record.pop("format_version"))
    return record


def write_parquet(path: Path, frame: pd.DataFrame) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    table = pa.Table.from_pandas(frame, preserve_index=False)
    stamped = table.replace_schema_metadata({**table.schema.metadata, _VERSION_KEY: str(FORMAT_VERSION)})
    with atomic_file(path) as partial:
        pq.write_table(stamped, partial)


def read_parquet(path: Path) -> pd.DataFrame:
    check_parquet_version(path)
    return pd.read_parquet(path)


def check_parquet_version(path: Path) -> None:
    """Refuse a Parquet file stamped by a later release; any other file passes."""
    with path.open("rb") as file:
        if file.read(4) != b"PAR1":
            return
    import pyarrow.parquet as pq

    _check_version(path, int((pq.read_schema(path).metadata or {}).get(_VERSION_KEY, FORMAT_VERSION)))


def _check_version(path: Path, version: int) -> None:
    if version > FORMAT_VERSION:
        raise InputError(f"{path} is in format {version}, from a later release. Upgrade spatialmw.")


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
