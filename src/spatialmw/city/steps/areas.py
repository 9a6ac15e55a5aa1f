"""Naming a study's locations by their own id, their county or their state, as a code or a name."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

import pandas as pd

from spatialmw.config.base import Settings
from spatialmw.errors import InputError, did_you_mean
from spatialmw.places import code_called, id_key
from spatialmw.states import state_fips

Areas = TypeVar("Areas", bound=Settings)  # with `places` and `counties`


def with_codes(extent: Areas, places: Mapping[str, str], counties: Mapping[str, str]) -> Areas:
    """`extent` with each name replaced by its code. The mappings are from codes to names."""

    def code(typed: str, key: str, names: Mapping[str, str]) -> str:
        if found := typed if typed.isdecimal() else code_called(typed, names, key):
            return found
        hint = did_you_mean(typed, names.values())
        raise InputError(f"{key}: none in the study's states is called '{typed}'.{hint} Give its name or its code.")

    known = {"places": places, "counties": counties, "commuting_zone_of": counties}
    given = {key: getattr(extent, key) for key in known if getattr(extent, key, None)}
    return extent.model_copy(update={key: tuple(code(own, key, known[key]) for own in given[key]) for key in given})


def crosswalk_names(crosswalks: Iterable[pd.DataFrame]) -> tuple[dict[str, str], dict[str, str]]:
    """Of places, and of counties."""
    found: tuple[dict[str, str], dict[str, str]] = {}, {}
    for crosswalk in crosswalks:
        for kind, names in zip(("place", "county"), found, strict=True):
            names.update(crosswalk.drop_duplicates(kind)[[kind, f"{kind}_name"]].itertuples(index=False))
    return found


def county_names(locations: pd.DataFrame) -> dict[str, str]:
    """Those that the locations' names reveal: "Rest of Kent County, RI" and "Coventry town (Kent, RI)"."""
    names = {}
    for code, county, name in locations[["id", "counties", "name"]].itertuples(index=False):
        if code in (county, f"{county}-rest"):
            names[county] = name.removeprefix("Rest of ")
        elif county.isdecimal() and (inner := re.search(r"\((.+), ([A-Z]{2})\)$", name)):
            names.setdefault(county, f"{inner[1].removesuffix(' County')} County, {inner[2]}")
    return names


def expand_areas(codes: Sequence[str], locations: pd.DataFrame) -> list[str]:
    """Each county or state replaced by the locations in it, and each name by its id. The rest pass unchanged."""
    counties = locations["counties"].str.split()
    ids = []
    for code in (_as_code(typed, locations) for typed in codes):
        in_county = counties.map(lambda own, code=code: code.zfill(5) in own)
        if (spanning := in_county & (counties.map(len) > 1)).any():
            name = locations.loc[spanning, "name"].iloc[0]
            raise InputError(f"County {code} holds only part of {name}. Name the locations by their own ids.")
        inside = in_county | (locations["state"].map(id_key) == id_key(code))
        ids += list(locations.loc[inside, "id"]) or [code]
    return ids


def _as_code(typed: str, locations: pd.DataFrame) -> str:
    if typed.isdecimal() or (locations["id"] == typed).any():
        return typed
    if (state := state_fips(typed)) and (locations["state"] == state).any():
        return state
    own = dict(zip(locations["id"], locations["name"], strict=True))
    return code_called(typed, county_names(locations) | own, "where") or typed
