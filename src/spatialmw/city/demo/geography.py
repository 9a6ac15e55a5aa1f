"""The demo's map: three states of four counties each, and one city."""

import numpy as np
import pandas as pd

STATES = {"91": "XA", "92": "XB", "93": "XC"}
COUNTIES = (
    "Alder",
    "Birch",
    "Cedar",
    "Dogwood",
    "Elm",
    "Fir",
    "Ginkgo",
    "Hazel",
    "Ironwood",
    "Juniper",
    "Katsura",
    "Larch",
)
CITY, CITY_NAME = "9250000", "Centerville city, XB"
# Each county's commuting zone in the many-city study: its state, but the last county is a zone of its own.
DISTRICTS = (1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4)
SIDE = 8  # blocks along a county's edge
BLOCK_KM = 2.6
KM_PER_DEGREE = 111.2
ORIGIN = (39.0, -98.0)


def lay_out_blocks(rng: np.random.Generator) -> pd.DataFrame:
    """One row a block, with its areas, its `location` in the model and its `weight` within that location."""
    row, column = np.indices((4 * SIDE, 3 * SIDE)).reshape(2, -1)
    state, county = column // SIDE, row // SIDE
    quarter = 2 * (row % SIDE // (SIDE // 2)) + column % SIDE // (SIDE // 2)
    blocks = pd.DataFrame({"state": np.array(list(STATES))[state], "postal": np.array(list(STATES.values()))[state]})
    blocks["county"] = blocks["state"] + [f"{2 * number + 1:03d}" for number in county]
    blocks["county_name"] = np.array(COUNTIES)[4 * state + county] + " County, " + blocks["postal"]
    blocks["quarter"] = (quarter + 1).astype(str)
    blocks["tract"] = blocks["county"] + "000" + blocks["quarter"] + "00"
    blocks["block"] = blocks["tract"] + (1000 + blocks.groupby("tract").cumcount()).astype(str)

    north, east = BLOCK_KM * (np.array([row, column]) + rng.uniform(-0.25, 0.25, (2, len(row))))
    blocks["lat"] = ORIGIN[0] + north / KM_PER_DEGREE
    blocks["lon"] = ORIGIN[1] + east / (KM_PER_DEGREE * np.cos(np.radians(ORIGIN[0])))
    blocks["in_city"] = np.hypot(row - 13.5, column - 13.2) < 2.4
    home_county = blocks["county"] == blocks.loc[blocks["in_city"], "county"].iloc[0]
    blocks["location"] = blocks["county"].mask(home_county, blocks["county"] + "-rest").mask(blocks["in_city"], CITY)
    blocks["name"] = blocks["county_name"].mask(home_county, "Rest of " + blocks["county_name"])
    blocks["name"] = blocks["name"].mask(blocks["in_city"], CITY_NAME)
    blocks["weight"] = rng.lognormal(0, 0.8, len(blocks))
    blocks["weight"] /= blocks.groupby("location")["weight"].transform("sum")
    return blocks


def locations_of(blocks: pd.DataFrame) -> pd.DataFrame:
    """The locations table, each centred on its residents."""
    by_location = blocks.groupby("location")
    centres = blocks[["lat", "lon"]].mul(blocks["weight"], axis=0).groupby(blocks["location"]).sum()
    locations = by_location[["name", "state", "county"]].first().join(centres)
    return locations.assign(land_area=by_location.size() * BLOCK_KM**2).rename_axis("id").reset_index()
