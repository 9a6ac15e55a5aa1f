"""Finding the locations that a user means, by code or by name."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from spatialmw.data.workers.codes import STATES
from spatialmw.errors import InputError, did_you_mean, list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Mask
from spatialmw.states import state_fips

GEOGRAPHIES = ("place", "subdivision", "county", "tract", "state", "area")
STATE_NAMES = {fips: name for fips, _, _, name in STATES}
_STATE_SUFFIX = r"\s*[,(].*"
_KIND = r" (?:city|town|township|village|borough|municipality|cdp)$"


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
        found = list(_fits(locations, typed))
        found = [fit for fit in found if not re.search(r" CDP\b", fit[2])] or found  # which has no council
        if any(kind == "place" for kind, *_ in found):  # a city is often a county subdivision too
            found = [fit for fit in found if fit[0] != "subdivision"]
        found = list({fit[3].tobytes(): fit for fit in found}.values())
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
    return chosen, list_some(names, 3), notes


def _fits(locations: pd.DataFrame, typed: str) -> Iterator[tuple[str, str, str, Mask]]:
    """The kind, code, name and locations of each area that fits."""
    name, _, state = (part.strip() for part in " ".join(typed.casefold().split()).partition(","))
    state = state_fips(state) or state
    for kind in ("id", *(kind for kind in GEOGRAPHIES if kind in locations)):
        label = "name" if kind == "id" else f"{kind}_name"
        areas = locations.drop_duplicates(kind).dropna(subset=kind)
        codes, names = areas[kind], areas[label].str.casefold()
        fit = codes.isin([typed, f"0{typed}" if typed.isdecimal() else typed])
        if kind == "state":
            fit |= codes == state_fips(name if not state else "")
        elif kind == "area":
            fit |= codes == re.sub(r"(?i)^area ", "", typed)
        if not typed.isdecimal() and kind != "state":
            short = names.str.replace(_STATE_SUFFIX, "", regex=True)
            in_state = (not state) | (areas["state"] == state) | names.str.contains(f", {state}", regex=False)
            fit |= (names == typed.casefold()) | in_state & (
                (short == name) | (short.str.replace(_KIND, "", regex=True) == name)
            )
        for code, own in zip(codes[fit], areas[label][fit], strict=True):
            yield kind, code, own, (locations[kind] == code).to_numpy()


def _advice(locations: pd.DataFrame, typed: str) -> str:
    states = list_some(sorted(locations["state"].unique()))
    if state_fips(typed):
        return f" No survey rows or locations are in that state; they are in {states}."
    if (locations["id"] == locations["state"]).all():
        return " Without flows a proposal covers whole states. Name a state, or add flows for a city or county."
    names = locations.filter(regex="^(place_|subdivision_|county_|area_)?name$").stack().dropna().unique()
    hint = did_you_mean(typed, {re.sub(_KIND, "", re.sub(_STATE_SUFFIX, "", name)) for name in names})
    return f"{hint} Give the name or the Census code of a location, a county or a state ({states})."
