"""Finding the locations that a user means, by code or by name."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from spatialmw.data.workers.codes import STATES
from spatialmw.errors import InputError, did_you_mean, list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Mask
from spatialmw.places import called, plain_name, split_state
from spatialmw.states import state_fips

GEOGRAPHIES = ("place", "subdivision", "county", "tract", "state", "area")
STATE_NAMES = {fips: name for fips, _, _, name in STATES}


class Area(NamedTuple):
    kind: str
    code: str
    name: str
    rows: Mask  # of the locations


def named_states(locations: pd.DataFrame) -> pd.DataFrame:
    return locations.assign(state_name=locations["state"].map(STATE_NAMES).fillna("State " + locations["state"]))


def areas_of(locations: pd.DataFrame, geography: str | None) -> pd.DataFrame:
    """The id and name of each location's area. One that lies in none stands for itself."""
    if geography is None:
        return locations[["id", "name"]]
    if geography not in locations:
        have = [kind for kind in GEOGRAPHIES if kind in locations]
        raise InputError(f"geography: the locations are not placed by {geography}. Use one of {', '.join(have)}.")
    known = locations[geography].notna()
    own = {"id": locations[geography], "name": locations[f"{geography}_name"]}
    return pd.DataFrame({key: column.where(known, locations[key]) for key, column in own.items()})


def select(locations: pd.DataFrame, where: Sequence[str] | None, key: str) -> tuple[Mask, str, list[Note]]:
    """The locations in `where`, and their name."""
    if where is None:
        return np.ones(len(locations), bool), "every state studied", []
    chosen, names, notes = np.zeros(len(locations), bool), [], list[Note]()
    for typed in where:
        found = find_areas(locations, typed)
        if len(found) > 1:
            choices = [f"{'area ' * (kind == 'area')}{code} ({name})" for kind, code, name, _ in found]
            raise InputError(f"{key}: '{typed}' could be {list_some(choices, 12)}. Write one of those codes.")
        if not found:
            raise InputError(f"{key}: no place is called '{typed}'.{_advice(locations, typed)}")
        kind, code, name, rows = found[0]
        if kind == "county":
            unplaced = locations["name"][locations["county"].isna() & (locations["state"] == code[:2])]
            if len(unplaced):
                text = f"County {code} leaves out {list_some(unplaced, 3)}, whose `county` is not given."
                notes.append(Note("warning", text))
        chosen |= rows
        names.append(name)
    return chosen, " and ".join(names) if len(names) <= 3 else list_some(names, 3), notes


def find_areas(locations: pd.DataFrame, typed: str) -> list[Area]:
    """The distinct areas that `typed` may mean."""
    found = list(_fits(locations, typed))
    found = [area for area in found if not re.search(r" CDP\b", area.name)] or found  # which has no council
    cities = {(area.code[:2], plain_name(area.name)) for area in found if area.kind == "place"}
    found = [own for own in found if own.kind != "subdivision" or (own.code[:2], plain_name(own.name)) not in cities]
    return list({area.rows.tobytes(): area for area in found}.values())


def _fits(locations: pd.DataFrame, typed: str) -> Iterator[Area]:
    for kind in (kind for kind in ("id", *GEOGRAPHIES) if kind in locations):
        areas = locations.drop_duplicates(kind).dropna(subset=kind)
        codes, names = areas[kind], areas["name" if kind == "id" else f"{kind}_name"]
        fit = codes.isin([typed, f"0{typed}" if typed.isdecimal() else typed])
        if kind == "state":
            fit |= codes == state_fips(" ".join(typed.split()))
        elif kind == "area":
            fit |= codes == re.sub(r"(?i)^area ", "", typed)
        if not typed.isdecimal() and kind != "state":
            fit |= called(typed, names.tolist(), areas["state"].tolist())
        for code, name in zip(codes[fit], names[fit], strict=True):
            yield Area(kind, code, name, (locations[kind] == code).to_numpy())


def nearest_name(locations: pd.DataFrame, typed: str) -> str:
    """A sentence that suggests a name, or nothing."""
    names = locations.filter(regex="^(place_|subdivision_|county_|area_)?name$").stack().dropna().unique()
    short = {re.sub(r"( (city|town|township|village|borough|CDP))?\s*([,(].*)?$", "", name) for name in names}
    name = split_state(typed)[0].title()
    return did_you_mean(f"{name} County" if f"{name} County" in short else name, short)


def _advice(locations: pd.DataFrame, typed: str) -> str:
    states = list_some(sorted(locations["state"].unique()))
    if state_fips(typed):
        return f" No survey rows or locations are in that state; they are in {states}."
    if (locations["id"] == locations["state"]).all():
        return " Without flows a proposal covers whole states. Name a state, or add flows for a city or county."
    hint = nearest_name(locations, typed)
    return f"{hint} Give the name or the Census code of a location, a county or a state ({states})."
