"""Finding the place or the counties that a local minimum wage names."""

import re
import unicodedata
from collections import defaultdict

import pandas as pd

COUNTY_DIGITS, PLACE_DIGITS = 5, 7
# Localities that are whole counties under another name.
WHOLE_COUNTIES = {
    ("06", "san francisco"): ["06075"],
    ("08", "denver"): ["08031"],
    ("11", "washington"): ["11001"],
    ("21", "lexington"): ["21067"],
    ("21", "louisville"): ["21111"],
    ("24", "baltimore"): ["24510"],
    ("29", "st louis"): ["29510"],
    ("36", "long island and westchester"): ["36059", "36103", "36119"],
    ("36", "new york"): ["36005", "36047", "36061", "36081", "36085"],
    ("36", "new york city"): ["36005", "36047", "36061", "36081", "36085"],
    ("42", "philadelphia"): ["42101"],
}
_COUNTY = re.compile(r" (county|parish)$")
_KIND = re.compile(r" (city and borough|city|town|township|village|borough|municipality)( balance)?$")
_CONSOLIDATED = re.compile(r"[-/].*(government|urban county).*")


def match_localities(localities: pd.DataFrame, areas: pd.DataFrame) -> dict[tuple[str, str], list[str]]:
    """For each (state, locality) that is found, the ids of its areas.

    `areas` has `id` and `name`, as the Census Bureau writes them: counties (5 digits), places (7) and county
    subdivisions (10). "Los Angeles" is the city, and "Los Angeles County" the county. A place is preferred to a
    subdivision; a census-designated place has no council and never matches; nor does a name that two places share.
    """
    known: dict[tuple[str, int, str], set[str]] = defaultdict(set)
    areas = areas[areas["id"].str[:2].isin(set(localities["state"]))]
    for code, written in zip(areas["id"], areas["name"], strict=True):
        name = _plain(_CONSOLIDATED.sub("", str(written)))
        if code.isdecimal() and len(code) in (COUNTY_DIGITS, PLACE_DIGITS, 10):
            for spelling in {name, (_COUNTY if len(code) == COUNTY_DIGITS else _KIND).sub("", name)}:
                known[code[:2], len(code), spelling].add(code)
    ids, matches = set(areas["id"]), {}
    for state, locality in zip(localities["state"], localities["locality"], strict=True):
        name = re.sub(r"^(city|town|village) of ", "", _plain(locality))
        if _COUNTY.search(name):
            named = known[state, COUNTY_DIGITS, _COUNTY.sub("", name)]
        else:
            named = known[state, PLACE_DIGITS, name] or known[state, 10, name]
        whole = [code for code in WHOLE_COUNTIES.get((state, name), ()) if code in ids]
        if found := whole or (list(named) if len(named) == 1 else []):
            matches[state, locality] = found
    return matches


def _plain(name: str) -> str:
    """Without accents, punctuation, case, or the state and county that follow a Census name."""
    name = re.sub(r" \(.*, [A-Z]{2}\)$|,? [A-Z]{2}$", "", name.strip())
    name = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower().replace("&", " and ")
    return re.sub(r"\bsaint\b", "st", " ".join(re.sub(r"[.'()]", "", name).replace("-", " ").split()))
