"""A model's locations, and finding them by the ids or names that a user types."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import compress

import numpy as np
import pandas as pd

from spatialmw.errors import InputError, each_of, list_some
from spatialmw.numerics.arrays import Floats, Ints, Mask
from spatialmw.states import POSTAL_OF_FIPS, state_fips

TOWN_KIND = re.compile(r" (city and borough|city|town|township|village|borough|municipality)( balance)?$")
CONSOLIDATED = re.compile(r"[-/].*(government|urban county).*")


def id_key(code: str) -> str:
    """A numeric code without its leading zeros, so that 06037 and 6037 meet."""
    return code.lstrip("0") or "0" if code.isdecimal() else code


def plain_name(name: str) -> str:
    """Without accents, punctuation, case, or the state and county that follow a Census name."""
    name = re.sub(r" \(.*, [A-Z]{2}\)$|,? [A-Z]{2}$", "", name.strip())
    name = re.sub("[\u0300-\u036f.'\u2019()]", "", unicodedata.normalize("NFKD", name)).casefold().replace("&", " and ")
    return re.sub(r"\bsaint\b", "st", " ".join(name.replace("-", " ").split()))


def split_state(typed: str) -> tuple[str, str]:
    """The name and the state of "Providence, RI", "Providence RI" or "Providence, Rhode Island".

    A known state comes as its postal code, any other as it was typed, and none as ''.
    """
    name, comma, state = " ".join(typed.split()).rpartition(",")
    if not comma:
        name, _, state = state.rpartition(" ")
        if not (name and state.replace(".", "").upper() in POSTAL_OF_FIPS.values()):
            return f"{name} {state}".strip(), ""
    state = state.replace(".", "").strip()
    return name.strip(), POSTAL_OF_FIPS.get(state_fips(state) or "", state)


def called(typed: str, names: Iterable[str], states: Iterable[str]) -> Mask:
    """Which `names` a user may mean. `states` holds each one's two digits. "City" may be left out, but not "County"."""
    name, state = split_state(typed)
    whole, wanted = " ".join(typed.casefold().split()), plain_name(name.lower())
    wanted, fips = re.sub(r"^(city|town|village) of (.*)", r"\2 \1", wanted), state_fips(state)

    def fits(written: str, own: str) -> bool:
        if written.casefold() == whole:
            return True
        if state and own != fips and f", {state.casefold()}" not in written.casefold():
            return False
        plain = plain_name(CONSOLIDATED.sub("", re.sub(r"\s*[,(].*", "", written)).lower())
        return bool(wanted) and wanted in (plain, TOWN_KIND.sub("", plain), plain.removesuffix(" cdp"))

    return np.array([fits(str(written), own) for written, own in zip(names, states, strict=True)], bool)


def code_called(typed: str, names: Mapping[str, str], key: str) -> str | None:
    """The code whose name `typed` is, if any. A name that fits several is refused."""
    found = list(compress(names, called(typed, names.values(), (code[:2] for code in names))))
    if len(found) > 1:
        choices = list_some((f"{code} ({names[code]})" for code in found), 12)
        raise InputError(f"{key}: '{typed}' could be {choices}. Write one of those codes.")
    return found[0] if found else None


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
        return cls(tuple(ids.tolist()), tuple(names.where(names != "", ids).tolist()), lat, lon, land)

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def _positions(self) -> dict[str, int]:
        keys = pd.Series([id_key(code) for code in self.ids]).drop_duplicates(keep=False)
        return dict(zip(keys, keys.index, strict=True)) | {code: i for i, code in enumerate(self.ids)}

    @cached_property
    def _index(self) -> pd.Index:
        return pd.Index(self.ids)

    def find(self, code: str) -> int:
        """The position of an id, or -1."""
        return self._positions.get(code, self._positions.get(id_key(code), -1))

    def positions(self, frame: pd.DataFrame, table: str, column: str) -> Ints:
        codes, distinct = pd.factorize(frame[column].astype(str), use_na_sentinel=False)
        found = self._index.get_indexer(distinct).astype(np.int64)
        found[found < 0] = [self.find(str(code)) for code in distinct[found < 0]]
        found = found[codes]
        unknown = f"{column} '{{{column}}}' is not in the locations table. Add it there or correct the id."
        refuse_rows(frame, table, found < 0, unknown)
        return found

    def select(self, where: Iterable[str] | None, key: str) -> Mask:
        """The locations that a shock names; all of them if it names none."""
        chosen = np.full(len(self), where is None)
        chosen[each_of(partial(self._meant, typed, key) for typed in where or ())] = True
        return chosen

    def _meant(self, typed: str, key: str) -> int:
        if (position := self.find(typed)) >= 0:
            return position
        if (code := code_called(typed, dict(zip(self.ids, self.names, strict=True)), key)) is None:
            raise InputError(f"{key}: no location has the id '{typed}', or that name. {self._advice(typed)}")
        return self.find(code)

    def _advice(self, typed: str) -> str:
        alike = [
            f"{code} ({name})"
            for code, name in zip(self.ids, self.names, strict=True)
            if split_state(typed)[0].casefold() in name.casefold() or code.startswith(typed)
        ]
        return f"Did you mean {list_some(alike)}?" if alike else f"Use one of {list_some(self.ids, 8)}."
