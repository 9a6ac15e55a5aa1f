"""From LODES files to locations and flows, with every commuter counted.

A location is the blocks that share a tract, a place, a county subdivision and one of the user's areas, so each of those
geographies is an exact sum of locations. Homes in a state with no crosswalk are placed by the county in their code.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.config.geography import Extent
from spatialmw.config.lodes import Lodes, job_type_note
from spatialmw.data.blocks import assign_blocks
from spatialmw.data.lodes import STATE_OF_BLOCK, read_crosswalk, require_own_flows, stream_flows, unknown_block
from spatialmw.data.table import Column, read_table
from spatialmw.errors import InputError
from spatialmw.impact.readers.areas import OUTSIDE, place_in_areas
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Ints
from spatialmw.states import POSTAL_OF_FIPS

COUNTY_OF_BLOCK, COUNTIES = 10**10, 10**5
KINDS = ("county", "tract", "subdivision", "place")
GAZETTEER = (
    Column("id", "code", ("GEOID", "fips"), width=5),
    Column("name", "text", required=False),
    Column("lat", aliases=("INTPTLAT",), required=False),
    Column("lon", aliases=("INTPTLONG",), required=False),
)


class PlaceSettings(Settings):
    lodes: Lodes
    data_dir: Path
    home_states: tuple[str, ...] = ()
    areas: TableFile | None = None
    gazetteer: TableFile | None = None

    def crosswalks(self) -> list[Path]:
        return [self.lodes.crosswalk(self.data_dir, state) for state in sorted({*self.lodes.states, *self.home_states})]


def build_places(settings: PlaceSettings) -> tuple[dict[str, pd.DataFrame], list[Note]]:
    """`locations`; `flows`, whose ends are rows of that table; and `footprint`, each block's point and location."""
    blocks, notes = _blocks(settings)
    keys = [kind for kind in (*KINDS, "area") if kind in blocks]
    blocks["location"] = blocks.groupby(keys).ngroup()
    by_location = blocks.groupby("location")
    near = by_location.first().drop(columns=["block", "postal"]).assign(**by_location[["lat", "lon"]].mean())
    near["id"] = near["tract"] + "-" + near.groupby("tract").cumcount().astype(str)
    near["name"] = "Part of tract " + near["tract_name"]

    flows, read = _flows(settings, blocks, len(near))
    far, home = np.unique(flows["home"][flows["home"] >= len(near)], return_inverse=True)
    flows.loc[flows["home"] >= len(near), "home"] = len(near) + home
    counties, named = _far_counties(pd.Series(far - len(near)).astype(str).str.zfill(5), settings)
    if len(counties):
        text = "Commuters from states with no crosswalk here count in full, by county. `home_states` adds their towns."
        named.append(Note("assumed", text, int(flows["workers"][flows["home"] >= len(near)].sum()), "jobs"))
    locations = pd.concat([near, counties.filter(near.columns)] if len(counties) else [near], ignore_index=True)
    footprint = blocks[["lat", "lon"]].assign(id=near["id"].to_numpy()[blocks["location"]]).dropna()
    return {"locations": locations, "flows": flows, "footprint": footprint}, [*notes, *read, *named]


def _blocks(settings: PlaceSettings) -> tuple[pd.DataFrame, list[Note]]:
    """Every block, sorted, with its areas. One in no place or subdivision is in the rest of its county."""
    lodes = settings.lodes
    crosswalk = pd.concat([read_crosswalk(path, lodes.version) for path in settings.crosswalks()])
    crosswalk = crosswalk.sort_values("block", ignore_index=True)
    towns, notes = assign_blocks(crosswalk, Extent(geography="subdivision"), None, lodes.county_from)
    tracts, _ = assign_blocks(crosswalk, Extent(geography="tract"), None, lodes.county_from)
    county = towns["county"]
    county_name = county.map(crosswalk.drop_duplicates("county").set_index("county")["county_name"]).fillna(county)
    in_place = crosswalk["place"].str[:2] == towns["state"]
    blocks = towns[["block", "state", "postal", "county", "lat", "lon"]].assign(
        county_name=county_name,
        tract=tracts["location"],
        tract_name=tracts["name"],
        subdivision=towns["location"],
        subdivision_name=towns["name"],
        place=crosswalk["place"].where(in_place, county + "-rest"),
        place_name=crosswalk["place_name"].where(in_place, "Rest of " + county_name),
    )
    if settings.areas:
        areas, more = place_in_areas(blocks["block"].astype(str).str.zfill(15), settings.areas)
        blocks, notes = blocks.join(areas), notes + more
    return blocks, notes


def _flows(settings: PlaceSettings, blocks: pd.DataFrame, near: int) -> tuple[pd.DataFrame, list[Note]]:
    """home, work, group and workers. A home beyond the crosswalks is `near` plus its county's code."""
    lodes, codes, location = settings.lodes, blocks["block"].to_numpy(), blocks["location"].to_numpy()
    states = {postal.lower(): int(state) for postal, state in blocks.value_counts(["postal", "state"]).index}

    def locate(path: Path, first_row: int, wanted: Ints) -> Ints:
        position = np.minimum(np.searchsorted(codes, wanted), len(codes) - 1)
        found = codes[position] == wanted
        for row in np.flatnonzero(~found & np.isin(wanted // STATE_OF_BLOCK, list(states.values()))):
            raise unknown_block(path, first_row + int(row), wanted[row])
        return np.where(found, location[position], near + wanted // COUNTY_OF_BLOCK % COUNTIES)

    sums, notes = [], []
    for state, part in ((state, part) for state in lodes.states for part in ("main", "aux")):
        path, jobs = lodes.flows(settings.data_dir, state, part, lodes.years[0]), 0
        if state not in states:
            raise InputError(f"The crosswalk for '{state}' holds another state's blocks. Download it again.")
        for batch in stream_flows(path):
            require_own_flows(path, batch, states[state], part)
            home, work = (locate(path, batch.first_row, end) for end in (batch.residence, batch.workplace))
            sums.append(pd.DataFrame(batch.jobs.T).groupby(home * near + work).sum())
            jobs += int(batch.jobs.sum())
        if part == "main" and not jobs:
            raise InputError(
                f"{path} holds no jobs: the state published none that year. Choose another of lodes.years."
            )
        notes.append(Note("read", f"{path.name}, as LODES flows.", jobs, "jobs"))
    total = pd.concat(sums).groupby(level=0).sum()
    pair, group = np.nonzero(total.to_numpy())
    home, work = np.divmod(total.index.to_numpy()[pair], near)
    flows = pd.DataFrame({"home": home, "work": work, "group": group, "workers": total.to_numpy()[pair, group]})
    unchanged = Note("assumed", f"The number of jobs, and who commutes where, stay as they were in {lodes.years[0]}.")
    return flows, [*notes, job_type_note(lodes.version, lodes.job_type), unchanged]


def _far_counties(ids: pd.Series, settings: PlaceSettings) -> tuple[pd.DataFrame, list[Note]]:
    listed, notes = pd.DataFrame({"id": ids}), list[Note]()
    if settings.gazetteer:
        table = read_table(settings.gazetteer, GAZETTEER)
        listed, notes = listed.merge(table.frame.drop_duplicates("id"), how="left"), list(table.notes)
    state = ids.str[:2]
    name = listed.get("name", "County " + ids).fillna("County " + ids) + ", " + state.map(POSTAL_OF_FIPS).fillna(state)
    own = {key: column for kind in KINDS for key, column in ((kind, ids), (f"{kind}_name", name))}
    return listed.assign(name=name, state=state, **own, area=OUTSIDE, area_name="Outside these areas"), notes
