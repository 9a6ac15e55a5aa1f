"""A model's locations, and finding them by the ids that a user types."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from spatialmw.errors import InputError, list_some
from spatialmw.numerics.arrays import Floats, Ints, Mask


def id_key(code: str) -> str:
    """A numeric code without its leading zeros, so that 06037 and 6037 meet."""
    return code.lstrip("0") or "0" if code.isdecimal() else code


def row_error(frame: pd.DataFrame, table: str, position: int, problem: str) -> InputError:
    """An error that names the file a frame was read from, or else the table, and the row."""
    return InputError(f"{frame.attrs.get('source', table)}, row {frame.index[position]}: {problem}")


def require_columns(frame: pd.DataFrame, table: str, columns: Iterable[str]) -> None:
    for column in columns:
        if column not in frame:
            raise InputError(f"{table} has no column '{column}'. Add it.")


def refuse_rows(frame: pd.DataFrame, table: str, bad: Mask, problem: str) -> None:
    """Refuse the first bad row. `problem` may name the row's columns in braces."""
    if bad.any():
        position = int(np.argmax(bad))
        raise row_error(frame, table, position, problem.format_map(frame.iloc[position].to_dict()))


@dataclass(frozen=True)
class Places:
    ids: tuple[str, ...]
    names: tuple[str, ...]
    lat: Floats
    lon: Floats
    land: Floats

    @classmethod
    def from_frame(cls, locations: pd.DataFrame) -> "Places":
        require_columns(locations, "locations", ["id", "lat", "lon"])
        ids = locations["id"].astype(str)
        repeated = ids.duplicated().to_numpy()
        refuse_rows(locations, "locations", repeated, "id {id} appears twice. Keep one row for each.")
        lat, lon = locations["lat"].to_numpy(float), locations["lon"].to_numpy(float)
        on_earth = (np.abs(lat) <= 90) & (np.abs(lon) <= 360)
        refuse_rows(locations, "locations", ~on_earth, "lat {lat}, lon {lon} is no point. Give degrees.")
        land = locations["land_area"].to_numpy(float) if "land_area" in locations else np.ones(len(ids))
        refuse_rows(locations, "locations", ~(land > 0), "land_area must be above zero. Correct it.")
        names = locations["name"].fillna("").astype(str) if "name" in locations else ids
        return cls(tuple(ids), tuple(names.where(names != "", ids)), lat, lon, land)

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def _positions(self) -> dict[str, int]:
        keys = pd.Series([id_key(code) for code in self.ids]).drop_duplicates(keep=False)
        return dict(zip(keys, keys.index, strict=True)) | {code: i for i, code in enumerate(self.ids)}

    def find(self, code: str) -> int:
        """The position of an id, or -1."""
        return self._positions.get(code, self._positions.get(id_key(code), -1))

    def positions(self, frame: pd.DataFrame, table: str, column: str) -> Ints:
        codes, distinct = pd.factorize(frame[column].astype(str), use_na_sentinel=False)
        found = np.array([self.find(str(code)) for code in distinct], dtype=np.int64)[codes]
        unknown = f"{column} '{{{column}}}' is not in the locations table. Add it there or correct the id."
        refuse_rows(frame, table, found < 0, unknown)
        return found

    def select(self, where: Iterable[str] | None, key: str) -> Mask:
        """The locations that a shock names; all of them if it names none."""
        chosen = np.full(len(self), where is None)
        found = {code: self.find(code) for code in where or ()}
        if unknown := [code for code, position in found.items() if position < 0]:
            raise InputError(*(f"{key}: no location has the id '{code}'. {self._advice(code)}" for code in unknown))
        chosen[list(found.values())] = True
        return chosen

    def _advice(self, typed: str) -> str:
        alike = [
            f"{code} ({name})"
            for code, name in zip(self.ids, self.names, strict=True)
            if typed.casefold() in name.casefold() or code.startswith(typed)
        ]
        return f"Did you mean {list_some(alike)}?" if alike else f"Use one of {list_some(self.ids, 8)}."
