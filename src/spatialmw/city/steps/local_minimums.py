"""One year's minimum in each location: its state's, a locality's that covers it, and those of places within it."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from spatialmw.city.steps.areas import expand_areas
from spatialmw.data.law import Law, match_localities
from spatialmw.data.table import Table
from spatialmw.errors import list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats
from spatialmw.places import id_key


class LocalMinimums:
    """`whole` holds throughout a location. `parts` has id, share and minimum of the places in it that are higher.

    A locality is where `mapped` says, or else where its name is found: among the locations and their counties, and
    then among `county_places`.
    """

    def __init__(
        self,
        law: Law,
        mapped: Mapping[str, Sequence[str]],
        locations: pd.DataFrame,
        year: int,
        county_places: Table | None = None,
    ) -> None:
        states = law.require_years(locations["state"].unique(), [year])
        self.whole = pd.Series(locations["state"].map(states[year]).to_numpy(float), locations["id"])
        localities = law.localities[law.localities["state"].isin(states.index)]
        named = match_localities(localities, _areas(locations))
        places = county_places.frame if county_places else pd.DataFrame(columns=["county", "id", "name", "share"])
        places = places[places["county"].isin(locations["id"])]
        within = match_localities(localities, places)

        parts, here = [], []
        by_name, shared, unplaced = list[str](), list[str](), list[str]()
        for state, name in localities.itertuples(index=False):
            rate, in_state = law.yearly(state, year, name), locations[locations["state"] == state]
            codes = {id_key(code) for code in expand_areas(mapped.get(name, ()), in_state)}
            members = given = in_state.loc[in_state["id"].map(id_key).isin(codes), "id"]
            if given.empty and (found := set(named.get((state, name), ()))):
                inside = in_state["id"].isin(found) | in_state["counties"].str.split().map(found.issuperset)
                members = in_state.loc[inside, "id"]
            self.whole[members] = np.maximum(self.whole[members], rate)
            own = places[places["id"].isin(within.get((state, name), ()) if members.empty else ())]
            parts += [(county, share, rate) for county, share in zip(own["county"], own["share"], strict=True)]
            if len(members) or len(own):
                here.append((state, name))
            if rate > states.at[state, year] and given.empty:
                (by_name if len(members) else shared if len(own) else unplaced).append(name)
        self.parts = pd.DataFrame(parts, columns=["id", "share", "minimum"]).astype({"share": float, "minimum": float})
        self.parts = self.parts[self.parts["minimum"] > self.whole[self.parts["id"]].to_numpy()]

        self.notes = law.yearly_warnings(states.index, [year], here)
        if not law.local.lists:
            text = "Local minimums are ignored. To apply them, set inputs.local_minimum_wage."
            self.notes.append(Note("assumed", text))
        if by_name:
            text = f"{year}: these local minimums hold throughout the areas of their names: {list_some(by_name, 60)}."
            self.notes.append(Note("assumed", text, len(by_name), "localities"))
        if shared and county_places:
            text = f"{year}: these local minimums apply to their share of a county's jobs: {list_some(shared, 60)}."
            self.notes += [Note("assumed", text, len(shared), "localities"), *county_places.notes]
        if unplaced:
            text = (
                f"{year}: these local minimums exceed their state's but match no location here, and are not applied: "
                f"{list_some(unplaced, 60)}. If one is in the zone, map it in labor.localities."
            )
            self.notes.append(Note("warning", text, len(unplaced), "localities"))

    def mean(self) -> Floats:
        """Each location's minimum, averaged over its jobs."""
        extra = self.parts["share"] * (self.parts["minimum"] - self.whole[self.parts["id"]].to_numpy())
        return self.whole.add(extra.groupby(self.parts["id"]).sum(), fill_value=0)[self.whole.index].to_numpy()


def _areas(locations: pd.DataFrame) -> pd.DataFrame:
    """The locations and their counties. "Rest of Cook County, IL" and "8001 (Cook, IL)" both name a county."""
    own = locations[["id", "name"]]
    counties = locations[["counties", "name"]].set_axis(["id", "name"], axis=1)
    counties["name"] = counties["name"].str.extract(r"(?:^Rest of |\()([^()]+)\)?$", expand=False).fillna("")
    counties["name"] = counties["name"].mask(counties["id"].str.contains(" "), "")
    return pd.concat([own, counties.assign(id=counties["id"].str.split()).explode("id")]).drop_duplicates()
