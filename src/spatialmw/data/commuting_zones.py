"""Commuting zones: the USDA's for 1990 and 2000, Fowler's for 2020, or any table of county and zone."""

from collections.abc import Iterable, Sequence

from spatialmw.config.files import TableFile
from spatialmw.data.counties import OTHER_CODE, RELATED, match_counties
from spatialmw.data.table import Column, Table, read_table
from spatialmw.notes import Note

COLUMNS = (
    Column("county", "code", ("FIPS", "County FIPS Code", "GEOID"), width=5),
    # Newest first: a file's own delineation is the latest that it lists.
    Column("zone", "code", ("commuting_zone", "CZ20", "Commuting Zone ID, 2000", "CZ90")),
)


def read_commuting_zones(source: TableFile) -> Table:
    table = read_table(source, COLUMNS)
    table.refuse_duplicates(["county"])
    return table


def zones_of(zones: Table, counties: Iterable[str]) -> dict[str, str]:
    """The zone of each county that the table lists, under its own code, a former one or that of its parent."""
    zone = dict(zip(zones.frame["county"], zones.frame["zone"], strict=True))
    other = OTHER_CODE | RELATED
    found = {county: zone.get(county) or zone.get(other.get(county)) for county in counties}
    return {county: own for county, own in found.items() if own}


def counties_around(zones: Table, counties: Sequence[str], known: set[str]) -> tuple[list[str], list[Note]]:
    """Every county in the zones of `counties`, under the codes in `known` where a code has changed."""
    zone = zones.frame.set_index("county")["zone"]
    listed, notes = match_counties(counties, zone.index, zones.path, borrow=True)
    members = zone.index[zone.isin(zone[listed])]
    other = OTHER_CODE
    current = [other[code] if code not in known and code in other else code for code in members]
    return sorted({*current, *counties}), [*zones.notes, *notes]
