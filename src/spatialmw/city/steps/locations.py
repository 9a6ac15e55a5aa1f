"""A zone's locations table: names, centres and land."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.config.agencies import PLACES_2025
from spatialmw.config.files import TableFile
from spatialmw.data.counties import OTHER_CODE, absent_county, stand_ins
from spatialmw.data.gazetteer import COLUMNS, read_gazetteer, require_connecticut
from spatialmw.data.table import Table, read_table
from spatialmw.data.table.grids import Grid
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.states import FIPS_OF_POSTAL

LEAST_LAND_KM2 = 0.01


def read_land(source: TableFile, states: Sequence[str]) -> Table:
    """Of the Census Bureau's 32,000 places, only those of `states` are parsed."""
    others = {postal.upper() for postal in FIPS_OF_POSTAL} - {postal.upper() for postal in states}
    if source.path.name != PLACES_2025.path.name or len(others) == len(FIPS_OF_POSTAL):
        return read_gazetteer(source)

    def own_states(grid: Grid) -> Grid:
        return replace(grid, rows=lambda: ([] if row and row[0] in others else row for row in grid.rows()))

    table = read_table(source, COLUMNS, edit=own_states)
    return replace(table, frame=table.frame.assign(land_area=table.frame["ALAND"] / 1e6).drop(columns="ALAND"))


def build_locations(blocks: pd.DataFrame, gazetteers: Sequence[Table], centres: str) -> tuple[pd.DataFrame, list[Note]]:
    """id, name, state, postal, counties, lat, lon, land_area, from the zone's blocks and their use."""
    by_location = blocks.groupby("location")
    locations = by_location[["name", "state", "postal"]].first()
    locations["counties"] = by_location["county"].unique().map(lambda codes: " ".join(sorted(codes)))
    notes = [note for table in gazetteers for note in table.notes]
    unused = by_location[["residents", "jobs"]].sum().sum(axis=1) == 0
    if unused.any():
        text = f"Locations where nobody lives or works: {list_some(locations.loc[unused, 'name'])}."
        notes.append(Note("dropped", text, int(unused.sum()), "locations"))
    locations = locations[~unused]

    listed = pd.concat([table.frame for table in gazetteers]).drop_duplicates("id").set_index("id")
    listed, units, renamed = _by_county(listed, sorted(blocks["county"].unique()), gazetteers[0].path)
    land, land_notes = _land(blocks.assign(county=blocks["county"].map(units)), listed["land_area"], locations.index)

    if centres == "gazetteer":
        points = listed.reindex(locations.index)[["lat", "lon"]]
        how, fix = (
            "the Gazetteer's internal points",
            "Add its Gazetteer to inputs.land_area or use `centres: residents`",
        )
    else:
        points = _resident_centres(blocks).loc[locations.index]
        how = "the mean of their blocks' points, weighted by resident workers"
        fix = "The crosswalk lacks blklatdd and blklondd: get a later one or use `centres: gazetteer`"
    if points.isna().any(axis=None):
        raise InputError(f"Location {points.isna().any(axis=1).idxmax()} has no centre. {fix}.")
    notes += [*renamed, *land_notes, Note("assumed", f"Locations' centres are {how}.")]
    return locations.join(points).assign(land_area=land).rename_axis("id").reset_index(), notes


def _by_county(listed: pd.DataFrame, counties: list[str], source: Path) -> tuple[pd.DataFrame, pd.Series, list[Note]]:
    """`listed` with a row for each county's unit of land: itself, or after a split or merger what stands in for it."""
    require_connecticut(counties, listed.index, source)
    listed, units, notes = listed.copy(), {}, []
    for county, codes in {county: stand_ins(county, listed.index) for county in counties}.items():
        if not codes:
            raise absent_county(county, source)
        units[county] = unit = " and ".join(codes)
        if unit == OTHER_CODE.get(county):
            units[county], listed.loc[county] = county, listed.loc[unit]
        elif len(codes) > 1:
            listed.loc[unit, "land_area"] = listed.loc[codes, "land_area"].sum()
        if unit != county:
            notes.append(Note("assumed", f"{source.name}: county {county} is read from {unit}.", 1, "counties"))
    # A county whose land another shares is no longer a location with a listed area.
    shared = {unit: f"{unit} as it was" for county, unit in units.items() if unit != county and unit in units}
    return listed.rename(shared), pd.Series(units).replace(shared), notes


def _resident_centres(blocks: pd.DataFrame) -> pd.DataFrame:
    inhabited = blocks.groupby("location")["residents"].transform("sum") > 0
    weight = blocks["residents"].where(inhabited, blocks["jobs"])
    used = blocks[weight > 0].assign(weight=weight)
    weighted = used[["lat", "lon"]].mul(used["weight"], axis=0).groupby(used["location"]).sum(skipna=False)
    return weighted.div(used.groupby("location")["weight"].sum(), axis=0)


def _land(blocks: pd.DataFrame, listed: pd.Series, ids: pd.Index) -> tuple[pd.Series, list[Note]]:
    """Listed areas where there are any; the rest of each county's land is shared by number of blocks."""
    pieces = blocks[blocks["location"].isin(ids)].value_counts(["location", "county"]).rename("blocks").reset_index()
    share = pieces["blocks"] / pieces.groupby("location")["blocks"].transform("sum")
    known = pieces["location"].map(listed) * share
    left = pieces["county"].map(listed) - known.groupby(pieces["county"]).transform("sum")
    unlisted = pieces["blocks"] * known.isna()
    shared = left * unlisted / unlisted.groupby(pieces["county"]).transform("sum")
    land = np.maximum(known.fillna(shared).groupby(pieces["location"]).sum(), LEAST_LAND_KM2)
    text = (
        "Locations with no listed land area share the rest of their county's by number of blocks. "
        "That overstates a city's; list the Gazetteer of places, subdivisions or tracts in inputs.land_area. "
        "Land affects the inverted residential amenities and no counterfactual."
    )
    count = int(pieces.loc[known.isna(), "location"].nunique())
    return land, [Note("imputed", text, count, "locations")] if count else []
