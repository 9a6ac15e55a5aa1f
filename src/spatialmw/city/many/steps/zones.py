"""From a list of treated counties and cities to the blocks of their commuting zones."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.city.many.settings import Treated
from spatialmw.city.steps.areas import crosswalk_names, with_codes
from spatialmw.city.steps.zone_blocks import ReadCrosswalk
from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.config.geography import Extent
from spatialmw.data.blocks import assign_blocks
from spatialmw.data.commuting_zones import read_commuting_zones, zones_of
from spatialmw.data.counties import CHANGED, connecticut_hint, match_counties, nearest_code
from spatialmw.data.lodes import read_crosswalk
from spatialmw.data.table import Table
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note, notes_to_records

Source = tuple[str, str]  # for messages: what lists the areas, and the key that adds more
LODES = ("crosswalk", "lodes.states")


class FindSettings(Settings):
    crosswalks: dict[str, Path]  # by postal code
    version: int
    county_from: str
    treated: Treated
    commuting_zones: TableFile


@dataclass(frozen=True)
class FoundZones:
    blocks: pd.DataFrame  # of the states that some zone needs; `zone` and `location` are '' outside the zones
    record: dict[str, Any]


def find_zones(settings: FindSettings, read: ReadCrosswalk = read_crosswalk) -> FoundZones:
    table = read_commuting_zones(settings.commuting_zones)
    if not all(map(str.isdecimal, settings.treated.codes)):
        names = crosswalk_names(read(path, settings.version) for path in settings.crosswalks.values())
        settings = settings.model_copy(update={"treated": with_codes(settings.treated, *names)})
    states = [_state_blocks(postal, settings, read) for postal in settings.crosswalks]
    blocks = pd.concat([own for own, _ in states]).sort_values("block", ignore_index=True)
    return group_into_zones(blocks, table, settings.treated, [note for _, own in states for note in own])


def group_into_zones(
    blocks: pd.DataFrame, table: Table, treated: Treated, notes: list[Note], source: Source = LODES
) -> FoundZones:
    """`blocks` has state, postal, county, location and name. A zone is named by the code of its first treated area."""
    notes, (kind, key) = [*table.notes, *notes], source
    zone_of = zones_of(table, blocks["county"].unique())
    blocks["zone"] = blocks["county"].map(zone_of).fillna("")
    notes += match_counties(zone_of, set(table.frame["county"]), table.path, borrow=True)[1]

    members: dict[str, dict[str, str]] = {}
    for code in treated.codes:
        own = blocks[blocks["county" if code in (treated.counties or ()) else "location"] == code]
        if own.empty:
            raise InputError(
                f"many_cities: {code} is in none of the {kind}s. Check the code, and that {key} has its "
                f"state.{connecticut_hint(code, set(blocks['county'].unique()))}"
            )
        zone = _zone_of_area(own, table)
        if (astray := own.index[own["zone"] != zone]).size:
            text = f"{own['name'].iloc[0]} spans commuting zones, and is kept whole in the one with most of its blocks."
            notes.append(Note("assumed", text, astray.size, "blocks"))
            blocks.loc[astray, "zone"] = zone
        members.setdefault(zone, {})[code] = _area_name(code, own)

    zones, skipped = {}, []
    for zone, areas in members.items():
        own, name = blocks[blocks["zone"] == zone], next(iter(areas.values()))
        name += f" and {len(areas) - 1} more" * (len(areas) > 1)
        notes += _absent_counties(name, zone, table, blocks, treated.clip_to_states, source)
        if own["location"].nunique() == 1:
            skipped.append({"name": name, "reason": "Its commuting zone has one county, so nobody commutes."})
        else:
            zones[min(areas)] = {"name": name, "commuting_zone": zone, "areas": areas}
            zones[min(areas)] |= {"states": sorted(own["postal"].unique())}
    if not zones:
        raise InputError("Every treated area's commuting zone has one county. List cities under `places` instead.")

    blocks["zone"] = blocks["zone"].map({zone["commuting_zone"]: key for key, zone in zones.items()}).fillna("")
    blocks.loc[blocks["zone"] == "", ["location", "name"]] = ""
    needed = blocks["state"].isin(blocks.loc[blocks["zone"] != "", "state"].unique())
    return FoundZones(blocks[needed], {"zones": zones, "skipped": skipped, "notes": notes_to_records(notes)})


def _state_blocks(postal: str, settings: FindSettings, read: ReadCrosswalk) -> tuple[pd.DataFrame, list[Note]]:
    path = settings.crosswalks[postal]
    crosswalk = read(path, settings.version)
    if crosswalk["postal"].mode()[0].lower() != postal:
        raise InputError(f"{path} holds another state's blocks. Download it again.")
    state = f"{crosswalk['block'].iloc[0]:015d}"[:2]
    places = tuple(place for place in settings.treated.places or () if place.startswith(state))
    extent = Extent(geography="city", places=places) if places else Extent()
    return assign_blocks(crosswalk.assign(postal=postal.upper()), extent, None, settings.county_from)


def _zone_of_area(own: pd.DataFrame, table: Table) -> str:
    if not (zone := str(own["zone"].mode()[0])):
        raise InputError(f"{table.path} has no row for county {own['county'].mode()[0]}. Add it, with its zone.")
    return zone


def _area_name(code: str, own: pd.DataFrame) -> str:
    """A county that holds a treated city is known by the name of its rest."""
    names = own.loc[own["location"].str.startswith(code), "name"]
    return str(names.iloc[0]).removeprefix("Rest of ") if len(names) else code


def _absent_counties(
    name: str, zone: str, table: Table, blocks: pd.DataFrame, clip: bool, source: Source
) -> list[Note]:
    kind, key = source
    listed = table.frame.loc[table.frame["zone"] == zone, "county"]
    abroad = listed[~listed.str[:2].isin(blocks["state"].unique())]
    if len(abroad) and not clip:
        raise InputError(
            f"The commuting zone of {name} includes counties {list_some(abroad)}. Add their states to {key}, "
            "or leave them out with many_cities.clip_to_states: true."
        )
    known = set(blocks["county"].unique())
    known |= {code for code in CHANGED if nearest_code(code, known)}
    texts = {
        f"are outside {key}": list(abroad),
        f"are in no {kind} under that code": sorted(set(listed) - set(abroad) - known),
    }
    return [
        Note("dropped", f"In the commuting zone of {name}, {list_some(codes)} {why}.", len(codes), "counties")
        for why, codes in texts.items()
        if codes
    ]
