"""A user's locations, and the flows among them."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from spatialmw.config.files import TableFile
from spatialmw.config.lodes import GROUPS
from spatialmw.data.counties import restore_zeros
from spatialmw.data.table import Column, read_table
from spatialmw.errors import InputError
from spatialmw.impact.model.workforce import Commutes
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Ints
from spatialmw.places import id_key

FLOWS = (
    Column("residence", "code"),
    Column("workplace", "code"),
    Column("group", "text"),
    Column("workers", "count", least=0),
)
LOCATIONS = (
    Column("id", "code"),
    Column("name", "text", required=False, blanks=True),
    Column("lat", aliases=("latitude",), required=False, blanks=True, least=-90, most=90),
    Column("lon", aliases=("longitude",), required=False, blanks=True, least=-180, most=180),
    Column("county", "code", required=False, blanks=True),
)
# The ids that are, or lie in, each kind of Census area.
WITHIN = {
    "county": r"^(\d{5})(?:-rest|\d{5,7}|\d{10})?$",
    "tract": r"^(\d{11})(?:\d|\d{4})?$",
    "place": r"^(\d{7})$",
    "subdivision": r"^(\d{10})$",
}
STREAM_FROM_BYTES = 4 << 20
BATCH_ROWS, BATCH_BYTES = 1 << 21, 32 << 20


def read_locations(file: TableFile) -> tuple[pd.DataFrame, list[Note]]:
    """id, name, state, lat, lon, and the Census areas that the ids reveal, each with its `_name`."""
    table = read_table(file, LOCATIONS)
    table.refuse_duplicates(["id"])
    frame = table.frame
    notes = [Note("read", f"{file.path.name}, as the locations table.", len(frame), "rows"), *table.notes]
    ids = restore_zeros(frame, ())
    length, numeric = ids.str.len(), ids.str.isdecimal()
    for full in (2, 7, 10, 11, 15):  # a code one digit shorter than its neighbours, in no state of theirs
        if (length == full).any():
            ids = ids.mask(numeric & (length == full - 1) & ~ids.str[:2].isin(ids[length == full].str[:2]), "0" + ids)
    if restored := int((ids != frame["id"]).sum()):
        notes.append(Note("assumed", f"{file.path.name}: ids got their leading zero back.", restored, "ids"))
    if (numeric & ids.str.len().isin([6, 9, 14])).all():
        notes.append(Note("warning", f"{file.path.name}: if the ids lost a leading zero, they name the wrong states."))
    for row in frame.index[~ids.str.match(r"\d\d")]:
        raise table.error(row, f"id '{ids[row]}' does not start with a state's two digits. Use Census codes.")

    name = frame.get("name", ids)
    locations = frame.reindex(columns=["lat", "lon"]).assign(
        id=ids, name=name.where(name != "", ids), state=ids.str[:2]
    )
    for kind, pattern in WITHIN.items():
        code = ids.str.replace(pattern, r"\1", regex=True).where(ids.str.match(pattern))
        if kind in frame:
            code = frame[kind].str.zfill(5).where(frame[kind].str.fullmatch(r"\d{4,5}"), code)
        if code.notna().any():
            locations[kind], locations[f"{kind}_name"] = code, locations["name"].where(code == ids, code)
    return locations.reset_index(drop=True), notes


def read_commutes(file: TableFile, ids: pd.Series) -> tuple[Commutes, list[Note]]:
    """A large, regular CSV or Parquet file is streamed. The table reader takes any other, and explains any fault."""
    keys, commutes, notes = pa.array(ids, pa.string()), None, list[Note]()
    if file == TableFile(path=file.path) and file.path.is_file() and file.path.stat().st_size >= STREAM_FROM_BYTES:
        with suppress(pa.ArrowException, KeyError, OSError):
            commutes = _streamed(file.path, keys)
    if commutes is None:
        table = read_table(file, FLOWS)
        flows, notes = table.frame.assign(group=table.frame["group"].str.lower()), list(table.notes)
        table.refuse_duplicates(["residence", "workplace", "group"])
        found = _positions(pa.RecordBatch.from_pandas(flows), keys)
        for column, own in zip(("residence", "workplace", "group"), found, strict=True):
            for row in flows.index[own < 0]:
                known = "low, mid or high" if column == "group" else "in the locations table"
                raise table.error(row, f"{column} '{flows.at[row, column]}' is not {known}. Correct it.")
        commutes = Commutes(found[0], found[1], found[2], flows["workers"].to_numpy(float))
    if not commutes.workers.any():
        raise InputError(f"{file.path} holds no workers. Check its `workers` column.")
    return commutes, [Note("read", f"{file.path.name}, as the flows table.", len(commutes.home), "rows"), *notes]


def _streamed(path: Path, ids: pa.Array) -> Commutes | None:
    pieces = []
    for batch in _batches(path):
        found, workers = _positions(batch, ids), batch["workers"].cast(pa.float64()).to_numpy(zero_copy_only=False)
        if min(own.min(initial=0) for own in found) < 0 or not (np.isfinite(workers) & (workers >= 0)).all():
            return None
        pieces.append((*found, workers))
    if not pieces:
        return None
    commutes = Commutes(*map(np.concatenate, zip(*pieces, strict=True)))
    # Another column, such as a year, may tell rows of one pair apart. Their sum would count the same jobs again.
    if _width(path) > len(FLOWS):
        keys = (commutes.home * np.int64(len(ids)) + commutes.work) * len(GROUPS) + commutes.group
        keys.sort()
        if (keys[1:] == keys[:-1]).any():
            raise InputError(
                f"{path} has several rows for one residence, workplace and group. Keep one year's, summed."
            )
    return commutes


def _width(path: Path) -> int:
    import pyarrow.csv as csv
    import pyarrow.parquet as parquet

    return len(parquet.read_schema(path) if path.suffix == ".parquet" else csv.open_csv(path).schema)


def _batches(path: Path) -> Iterator[pa.RecordBatch]:
    import pyarrow.csv as csv
    import pyarrow.parquet as parquet

    names = [column.name for column in FLOWS]
    if path.suffix == ".parquet":
        yield from parquet.ParquetFile(path, read_dictionary=names[:3]).iter_batches(BATCH_ROWS, columns=names)
    else:
        # As an integer, a count such as 1.234 that may mean a thousand is refused here, and goes to the table reader.
        types = dict.fromkeys(names[:3], pa.string()) | {"workers": pa.int64()}
        convert = csv.ConvertOptions(column_types=types, include_columns=names)
        yield from csv.open_csv(path, csv.ReadOptions(block_size=BATCH_BYTES), convert_options=convert)


def _positions(batch: pa.RecordBatch, ids: pa.Array) -> list[np.ndarray]:
    """Each row's home, workplace and group as a position, or -1."""
    groups = _find(batch["group"], pa.array(GROUPS)).astype(np.int8)
    return [_find(batch["residence"], ids), _find(batch["workplace"], ids), groups]


def _find(cells: pa.Array, known: pa.Array) -> Ints:
    coded = cells.dictionary_encode()
    distinct = coded.dictionary.cast(pa.string())
    found = np.append(pc.index_in(distinct, known).fill_null(-1).to_numpy(), np.int32(-1))
    if (unknown := np.flatnonzero(found[:-1] < 0)).size:
        keys = pd.Series([id_key(code) for code in known.to_pylist()]).drop_duplicates(keep=False)
        position = dict(zip(keys, keys.index, strict=True))
        found[unknown] = [position.get(id_key(code), -1) for code in distinct.take(unknown).to_pylist()]
    return found.take(coded.indices.fill_null(-1).to_numpy())
