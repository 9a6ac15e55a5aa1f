"""County codes: those that changed between sources, and those that lost their leading zero."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

import pandas as pd

from spatialmw.errors import InputError
from spatialmw.notes import Note

RENAMED = {"12025": "12086", "46113": "46102", "02270": "02158"}
# A county that was merged into or split from another can borrow its rates and its zone, but not its totals.
RELATED = {"51515": "51019", "02063": "02261", "02066": "02261", "08014": "08013"}
# South, north, west and east edges of the states whose codes begin with zero.
_ZERO_STATES = {
    "1": (30, 35.1, -88.6, -84.8),
    "2": (51, 72, -180, -129),
    "4": (31.2, 37.1, -115, -109),
    "5": (32.9, 36.6, -94.7, -89.6),
    "6": (32.4, 42.1, -124.6, -114),
    "8": (36.9, 41.1, -109.2, -102),
    "9": (40.9, 42.1, -73.8, -71.7),
}


def match_counties(
    wanted: Iterable[str], available: Collection[str], source: Path, borrow: bool
) -> tuple[list[str], list[Note]]:
    """The code under which `source` lists each wanted county. `borrow` admits a related county."""
    others = RENAMED | {new: old for old, new in RENAMED.items()} | (RELATED if borrow else {})
    codes, notes = [], []
    for county in wanted:
        code = county if county in available else others.get(county)
        if code is None or code not in available:
            fix = "Add it, or use a release with the same counties as the crosswalk"
            if county.startswith("091"):
                fix = "It is a Connecticut planning region: set lodes.county_from to block_code"
            raise InputError(f"{source} has no figures for county {county}. {fix}.")
        if code != county:
            notes.append(Note("assumed", f"{source.name}: county {county} is read from {code}.", 1, "counties"))
        codes.append(code)
    return codes, notes


def restore_zeros(locations: pd.DataFrame, other_spellings: Sequence[str]) -> pd.Series:
    """The ids of `locations`, with the leading zeros that a spreadsheet removed.

    A zero returns if another table still has it, or if every id reads as a county code and either the
    short ones lie in the state that the zero would name or there are five-digit ids beside them.
    """
    ids = locations["id"]
    padded = {code.lstrip("0"): code for code in sorted(other_spellings, key=len) if code.isdecimal()}
    taken = set(ids)
    ids = ids.map(lambda code: padded[code] if code in padded and padded[code] not in taken else code)
    short = ids.str.len() == 4
    counties = ids.str.fullmatch(r"([1245689]|[0-7]\d)[0-8]\d\d") & ~ids.str.endswith("000")
    if not (short.any() and counties.all()) or ids.str.zfill(5).duplicated().any():
        return ids
    if short.all() and not ("lat" in locations and all(map(_lies_in_state, ids, locations["lat"], locations["lon"]))):
        return ids
    return ids.str.zfill(5)


def _lies_in_state(code: str, lat: float, lon: float) -> bool:
    south, north, west, east = _ZERO_STATES[code[0]]
    return south <= lat <= north and west <= lon <= east
