"""Grouping census blocks into a zone's locations."""

from collections.abc import Collection

import pandas as pd

from spatialmw.config.geography import Extent
from spatialmw.data.counties import connecticut_hint
from spatialmw.data.lodes import STATE_OF_BLOCK
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note

COLUMNS = ["block", "state", "postal", "county", "location", "name", "lat", "lon"]


def assign_blocks(
    crosswalk: pd.DataFrame, extent: Extent, counties: Collection[str] | None, county_from: str
) -> tuple[pd.DataFrame, list[Note]]:
    """`COLUMNS` for every block, sorted; `location` is '' outside the zone's `counties`."""
    blocks = crosswalk.sort_values("block", ignore_index=True)
    blocks["state"] = (blocks["block"] // STATE_OF_BLOCK).astype(str).str.zfill(2)
    blocks, notes = _settle_counties(blocks, county_from)
    if unknown := sorted(set(counties or ()) - set(blocks["county"])):
        raise InputError(
            f"The zone's counties {list_some(unknown)} are in none of the crosswalks. Add their states to "
            "lodes.states, or list the counties that you want under `counties`."
            + connecticut_hint(unknown[0], set(blocks["county"]))
        )
    inside = blocks["county"].isin(counties) if counties else pd.Series(True, blocks.index)

    if extent.geography == "city":
        in_city = blocks["place"].isin(extent.places) & inside
        _require_places(blocks, extent.places or (), in_city)
        shared = blocks["county"].isin(blocks.loc[in_city, "county"])
        location = blocks["place"].where(in_city, blocks["county"].mask(shared, blocks["county"] + "-rest"))
        name = blocks["county_name"].mask(shared, "Rest of " + blocks["county_name"])
        name = blocks["place_name"].where(in_city, name)
    else:
        location, name = blocks[extent.geography], blocks[f"{extent.geography}_name"]
        if (unplaced := inside & (location == "")).any():
            text = f"Blocks in no {extent.geography} are pooled into a location for the rest of their county."
            notes.append(Note("imputed", text, int(unplaced.sum()), "blocks"))
            location = location.mask(unplaced, blocks["county"] + "-rest")
            name = name.mask(unplaced, "Rest of " + blocks["county_name"])
    return blocks.assign(location=location.where(inside, ""), name=name)[COLUMNS], notes


def _settle_counties(blocks: pd.DataFrame, county_from: str) -> tuple[pd.DataFrame, list[Note]]:
    """The crosswalk gives today's boundaries and a block's code the census year's; a few blocks disagree."""
    coded = blocks["block"].astype(str).str.zfill(15)
    moved = blocks["county"] != coded.str[:5]
    abroad = blocks["county"].str[:2] != blocks["state"]
    recoded = moved if county_from == "block_code" else abroad
    notes = []
    if recoded.any():
        where = "another county" if county_from == "block_code" else "another state"
        text = f"Blocks that the crosswalk puts in {where} stay in the county and tract of their own code."
        notes.append(Note("assumed", text, int(recoded.sum()), "blocks"))
    if (moved & ~recoded).any():
        text = "Blocks whose code names another county than the crosswalk does follow the crosswalk."
        notes.append(Note("assumed", text, int((moved & ~recoded).sum()), "blocks"))

    for area, digits in (("county", 5), ("tract", 11)):
        names = blocks.drop_duplicates(area).set_index(area)[f"{area}_name"]
        blocks[area] = blocks[area].mask(recoded, coded.str[:digits])
        blocks[f"{area}_name"] = blocks[area].map(names).fillna(blocks[area])
    # Such a block's town and place are in the other state too, so it takes those of its tract.
    for column in ("subdivision", "subdivision_name", "place", "place_name"):
        by_tract = blocks[~abroad].drop_duplicates("tract").set_index("tract")[column]
        blocks[column] = blocks[column].mask(abroad, blocks["tract"].map(by_tract).fillna(""))
    return blocks, notes


def _require_places(blocks: pd.DataFrame, places: Collection[str], in_city: pd.Series) -> None:
    if missing := sorted(set(places) - set(blocks.loc[in_city, "place"])):
        largest = blocks[blocks["place"] != ""].value_counts(["place", "place_name"]).index[:3]
        examples = "; ".join(f"{code} is {name}" for code, name in largest)
        raise InputError(
            f"No block of the zone is in place {missing[0]}. Use the code in the crosswalk's stplc column "
            f"({examples or 'it lists no places'})."
        )
