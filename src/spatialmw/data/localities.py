"""Finding the place or the counties that a local minimum wage names."""

import re
from collections import defaultdict
from dataclasses import replace

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.data.table.columns import header_key
from spatialmw.data.table.grids import Grid
from spatialmw.errors import InputError
from spatialmw.notes import Note
from spatialmw.places import CONSOLIDATED, TOWN_KIND, plain_name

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
COUNTY_PLACE_COLUMNS = (
    Column("county", "code", ("countyfip",), width=COUNTY_DIGITS),
    Column("place", "code", ("placefp", "stplc"), width=PLACE_DIGITS),
    Column("name", "text", ("PlaceName", "placenm"), blanks=True),
    Column("jobs", "count", required=False, least=0),
    Column("population", "count", ("pop20", "pop10"), required=False, least=0),
)


def match_localities(localities: pd.DataFrame, areas: pd.DataFrame) -> dict[tuple[str, str], list[str]]:
    """For each (state, locality) that is found, the ids of its areas.

    `areas` has `id` and `name`, as the Census Bureau writes them: counties (5 digits), places (7) and county
    subdivisions (10). "Los Angeles" is the city, and "Los Angeles County" the county. A place is preferred to a
    subdivision; a census-designated place has no council and never matches; nor does a name that two places share.
    """
    known: dict[tuple[str, int, str], set[str]] = defaultdict(set)
    areas = areas[areas["id"].str[:2].isin(set(localities["state"]))]
    for code, written in zip(areas["id"], areas["name"], strict=True):
        name = plain_name(CONSOLIDATED.sub("", str(written)))
        if code.isdecimal() and len(code) in (COUNTY_DIGITS, PLACE_DIGITS, 10):
            for spelling in {name, (_COUNTY if len(code) == COUNTY_DIGITS else TOWN_KIND).sub("", name)}:
                known[code[:2], len(code), spelling].add(code)
    ids, matches = set(areas["id"]), {}
    for state, locality in zip(localities["state"], localities["locality"], strict=True):
        name = re.sub(r"^(city|town|village) of ", "", plain_name(locality))
        if _COUNTY.search(name):
            named = known[state, COUNTY_DIGITS, _COUNTY.sub("", name)]
        else:
            named = known[state, PLACE_DIGITS, name] or known[state, 10, name]
        whole = [code for code in WHOLE_COUNTIES.get((state, name), ()) if code in ids]
        if found := whole or (list(named) if len(named) == 1 else []):
            matches[state, locality] = found
    return matches


def read_county_places(source: TableFile) -> Table:
    """county, id, name and share: each place's part of a county, from Geocorr or a table like it."""
    table = read_table(source, COUNTY_PLACE_COLUMNS, edit=_without_labels)
    rows, notes = table.frame, table.notes
    if "jobs" not in rows:
        if "population" not in rows:
            raise InputError(f"{source.path} does not weigh its places. Add `jobs` or `population`.")
        text = f"{source.path.name}: a place's share of its county's population stands in for its share of the jobs."
        notes = (*notes, Note("imputed", text))
    table.refuse_duplicates(["county", "place"])
    weight = rows["jobs" if "jobs" in rows else "population"]
    share = (weight / weight.groupby(rows["county"]).transform("sum")).fillna(0.0)
    places = rows[["county", "name"]].assign(id=rows["county"].str[:2] + rows["place"].str[-5:], share=share)
    return Table(source.path, places, notes)


def _without_labels(grid: Grid) -> Grid:
    """Geocorr's second header line is emptied, so that the rows keep their numbers."""
    return replace(
        grid,
        rows=lambda: (
            [] if n == 1 and "countycode" in map(header_key, row) else row for n, row in enumerate(grid.rows())
        ),
    )
