"""Commuting zones: the USDA's for 1990, 2000 and 2020, Fowler's for 2020, or any table of county and zone."""

from collections.abc import Iterable, Sequence

from spatialmw.config.files import TableFile
from spatialmw.data.counties import CHANGED, match_counties, nearest_code
from spatialmw.data.table import Column, Table, read_table
from spatialmw.notes import Note

COLUMNS = (
    Column("county", "code", ("FIPS", "FIPStxt", "County FIPS Code", "GEOID"), width=5),
    # Newest first: a file's own delineation is the latest that it lists.
    Column(
        "zone", "code", ("commuting_zone", "CZ2020", "PreliminaryCZ2020", "CZ20", "Commuting Zone ID, 2000", "CZ90")
    ),
)


def read_commuting_zones(source: TableFile) -> Table:
    table = read_table(source, COLUMNS)
    table.refuse_duplicates(["county"])
    return table


def zones_of(zones: Table, counties: Iterable[str]) -> dict[str, str]:
    """The zone of each county that the table lists, under its own code, a former one or that of a relative."""
    zone = dict(zip(zones.frame["county"], zones.frame["zone"], strict=True))
    return {county: zone[code] for county in counties if (code := nearest_code(county, zone))}


def counties_around(zones: Table, counties: Sequence[str], known: set[str]) -> tuple[list[str], list[Note]]:
    """Every county in the zones of `counties`, under the codes in `known` where a code has changed."""
    zone = zones.frame.set_index("county")["zone"]
    listed, notes = match_counties(counties, zone.index, zones.path, borrow=True)
    wanted, states = set(zone[listed]), {county[:2] for county in known}
    present = {county for county, own in zones_of(zones, known).items() if own in wanted}
    # The others are kept so that a state without a crosswalk is reported.
    others = {*zone.index[zone.isin(wanted)], *counties} - known
    absent = {county for county in others if county not in CHANGED or county[:2] not in states}
    notes += match_counties(sorted(present), zone.index, zones.path, borrow=True)[1]
    return sorted(present | absent), [*zones.notes, *notes]
