"""County codes: those that changed between sources, and those that lost their leading zero."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

import pandas as pd

from spatialmw.errors import InputError
from spatialmw.notes import Note

RENAMED = {"12025": "12086", "46113": "46102", "02270": "02158"}
OTHER_CODE = RENAMED | {new: old for old, new in RENAMED.items()}
# A county that was merged into or split from another can borrow its rates and its zone, but not its totals.
RELATED = {"51515": "51019", "02063": "02261", "02066": "02261", "08014": "08013"}
_VIRGINIA = {
    "901": "003 540", "903": "005 560 580", "907": "015 790 820", "911": "031 680", "913": "035 640",
    "918": "053 570 730", "919": "059 600 610", "921": "069 840", "923": "081 595", "929": "089 690",
    "931": "095 830", "933": "121 750", "939": "143 590", "941": "149 670", "942": "153 683 685",
    "944": "161 775", "945": "163 530 678", "947": "165 660", "949": "175 620", "951": "177 630",
    "953": "191 520", "955": "195 720", "958": "199 735",
}  # fmt: skip
# A county → the larger unit that holds it in the BEA's tables, before a split, or after a merger.
PART_OF = (
    {f"51{part}": f"51{unit}" for unit, parts in _VIRGINIA.items() for part in parts.split()}
    | {"15005": "15901", "15009": "15901", "55078": "55901", "55115": "55901", "51780": "51083", "30113": "30067"}
    | {"02105": "02232", "02230": "02232", "02195": "02280", "02275": "02280", "02198": "02201"}
    | {"02232": "02231", "02282": "02231"}
    | RELATED
)
# Connecticut's eight counties gave way to nine planning regions, which cut across them. Each is paired here with the
# one of the other kind that holds most of its people.
_CONNECTICUT = {
    "001": "190", "003": "110", "005": "160", "007": "130", "009": "170", "011": "180", "013": "110", "015": "150",
    "110": "003", "120": "001", "130": "007", "140": "009", "150": "015", "160": "005", "170": "009", "180": "011",
    "190": "001",
}  # fmt: skip
CONNECTICUT = {f"09{own}": f"09{other}" for own, other in _CONNECTICUT.items()}
PARENT = RELATED | {county: unit for county, unit in PART_OF.items() if county.startswith("02")}
PARENT["15005"] = "15009"  # BLS counts Kalawao with Maui
CHANGED = {*OTHER_CODE, *PARENT, *CONNECTICUT, *(unit for unit in PARENT.values() if unit.startswith("02"))}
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


def is_connecticut(county: str) -> bool:
    return county in CONNECTICUT


def other_connecticut(county: str, available: Collection[str]) -> list[str]:
    """Connecticut's codes in `available`, if they are all regions and `county` is a county, or the reverse."""
    codes = [code for code in CONNECTICUT if code in available] if is_connecticut(county) else []
    return codes if all(code[2] != county[2] for code in codes) else []


def stand_ins(county: str, available: Collection[str]) -> list[str]:
    """The county under either code; or else the one that it split from or joined; or else those it split into."""
    for code in (county, OTHER_CODE.get(county)):
        if code and code in available:
            return [code]
    parent = PARENT.get(county)
    while parent and parent not in available:
        parent = PARENT.get(parent)
    if parent:
        return [parent]
    ended = county in CHANGED
    return [part for part, whole in PARENT.items() if whole == county and part in available] if ended else []


def nearest_code(county: str, available: Collection[str]) -> str | None:
    """The one code of `available` that can lend the county its zone or its wages."""
    if CONNECTICUT.get(county) in available and other_connecticut(county, available):
        return CONNECTICUT[county]
    return next(iter(stand_ins(county, available)), None)


def match_counties(
    wanted: Iterable[str], available: Collection[str], source: Path, borrow: bool
) -> tuple[list[str], list[Note]]:
    """The code under which `source` lists each wanted county. `borrow` admits a related county."""
    codes, notes = [], []
    for county in wanted:
        code = nearest_code(county, available)
        if code is None or not (borrow or code in (county, OTHER_CODE.get(county))):
            raise absent_county(county, source)
        if code != county:
            notes.append(Note("assumed", f"{source.name}: county {county} is read from {code}.", 1, "counties"))
        codes.append(code)
    return codes, notes


def absent_county(county: str, source: Path) -> InputError:
    return InputError(f"{source} has no figures for county {county}. Add it, or use a release that has it.")


def connecticut_hint(county: str, available: Collection[str]) -> str:
    """A sentence, with a leading space, for one who names a county where the blocks have regions, or the reverse."""
    if not (codes := other_connecticut(county, available)):
        return ""
    kind = "planning regions" if codes[0] >= "091" else "its former counties"
    return f" Here Connecticut has {kind}: name some of {', '.join(codes)}."


def to_units(counties: Iterable[str], units: Collection[str], source: Path) -> tuple[dict[str, str], list[Note]]:
    """The one of `units` that each county is, or is part of, with a note for each merge. Others are left out."""
    found: dict[str, str] = {}
    members: dict[str, list[str]] = {}
    for county in sorted(set(counties)):
        code = county if county in units else OTHER_CODE.get(county, county)
        while code not in units and code in PART_OF:
            code = PART_OF[code]
        if code in units:
            found[county] = code
            members.setdefault(code, []).append(county)
    notes = [
        Note("read", f"{source.name}: {' + '.join(parts)} as {unit}.", len(parts), "counties")
        for unit, parts in members.items()
        if parts != [unit]
    ]
    return found, notes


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
