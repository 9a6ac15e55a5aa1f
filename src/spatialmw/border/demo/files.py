"""Nine square states whose border commuting answers to the minimum wage, as the agencies would publish them."""

import gzip
import json
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.border.demo.layout import BAND_KM, ELASTICITY, FIRST_STATE, LODES
from spatialmw.border.model.panel import ENDS
from spatialmw.border.model.simulate import grid_counties, grid_pairs, simulate_panel
from spatialmw.config.lodes import GROUPS
from spatialmw.data.storage import atomic_file, write_text
from spatialmw.numerics.arrays import Floats

SIDE = 3  # states
COUNTY_KM, COUNTY_BLOCKS = 32, 8  # along a county's side, so blocks lie 2, 6, 10, 14, ... km from its edge
KM_PER_DEGREE, SOUTH, WEST = 111.195, 0.0, -140.0  # open sea at the equator, where the grid stays square
BLOCK_PAIRS = 6  # over which each county pair's commuters are spread, in the band and again beyond it
FLOW_HEADER = "w_geocode,h_geocode,S000,SA01,SA02,SA03,SE01,SE02,SE03,SI01,SI02,SI03,createdate\n"


def write_border_demo(folder: Path, seed: int) -> None:
    """As many people again commute from beyond the band, and they do not respond."""
    grid = {"side": SIDE, "years": len(LODES.years), "first_state": FIRST_STATE}
    world = simulate_panel(seed, workplace_response=[ELASTICITY], **grid)
    inland = simulate_panel(seed + 1, workplace_response=[0.0], **grid).panel
    counties, rng = grid_counties(SIDE, FIRST_STATE), np.random.default_rng(seed)
    blocks = _blocks(counties)
    flows = pd.concat(
        _block_flows(panel, blocks, counties, near, rng) for panel, near in ((world.panel, True), (inland, False))
    )
    flows = flows.groupby(["year", "work", "home"], as_index=False).sum()
    total, zero = flows[list(GROUPS)].sum(axis=1), 0 * flows["year"]
    columns = [flows["work"], flows["home"], total, zero, total, zero, *(flows[group] for group in GROUPS), zero, zero]
    rows = np.column_stack([*columns, total, zero + 20200101])
    state, home_state = flows["work"] // 10**13, flows["home"] // 10**13
    for (code, year, main), index in flows.groupby([state, "year", state == home_state]).indices.items():
        path = LODES.flows(folder, LODES.states[code - FIRST_STATE], "main" if main else "aux", year)
        _pack(path, FLOW_HEADER + "".join(",".join(map(str, row)) + "\n" for row in rows[index].tolist()))
    for postal, (_, own) in zip(LODES.states, blocks.groupby("state"), strict=True):
        _pack(LODES.crosswalk(folder, postal), _crosswalk(own, postal.upper()).to_csv(index=False))

    changes = world.wages.assign(date=world.wages["year"].astype(str) + "-01-01")[["state", "date", "minimum_wage"]]
    people = world.panel[["residence", "year"]].set_axis(["county", "year"], axis=1)
    people["population"] = np.round(50_000 * np.exp(world.panel["residence_population"]))
    write_text(folder / "border/state_minimums.csv", changes.to_csv(index=False))
    write_text(folder / "border/federal_minimums.csv", "date,minimum_wage\n2000-01-01,5.15\n")
    write_text(folder / "border/population.csv", people.drop_duplicates().to_csv(index=False))
    write_text(folder / "border/states.geojson", _outlines(counties, "state"))
    write_text(folder / "border/counties.geojson", _outlines(counties, "county"))


def _pack(path: Path, text: str) -> None:
    with atomic_file(path) as partial:
        partial.write_bytes(gzip.compress(text.encode(), 3, mtime=0))


def _blocks(counties: pd.DataFrame) -> pd.DataFrame:
    """block, state, county, and `row` and `column` in km."""
    blocks = counties.merge(pd.Series(range(COUNTY_BLOCKS**2), name="number"), how="cross")
    for axis, place in zip(("row", "column"), np.divmod(blocks["number"], COUNTY_BLOCKS), strict=True):
        blocks[axis] = COUNTY_KM * (blocks[axis] + (place + 0.5) / COUNTY_BLOCKS)
    return blocks.assign(block=blocks["county"].astype(int) * 10**10 + 1001000 + blocks["number"])


def _block_flows(
    panel: pd.DataFrame, blocks: pd.DataFrame, counties: pd.DataFrame, near: bool, rng: np.random.Generator
) -> pd.DataFrame:
    """Each pair's jobs, on blocks that are all within the band of its border, or all beyond the band of any."""
    pairs, position = grid_pairs(counties), blocks[["row", "column"]].to_numpy()
    lines = 2 * COUNTY_KM * np.arange(1, SIDE)
    inland = np.abs(position[:, :, None] - lines).min(axis=(1, 2)) > BAND_KM
    members = blocks.groupby("county").indices
    chosen = np.zeros((2, len(pairs), BLOCK_PAIRS), dtype=int)
    for index, pair in enumerate(pairs.itertuples()):
        beside = np.abs(position[:, int(pair.axis == "column")] - COUNTY_KM * pair.line) <= BAND_KM
        for end, county in enumerate((pair.residence, pair.workplace)):
            own = members[county]
            chosen[end, index] = rng.choice(own[(beside if near else inland)[own]], BLOCK_PAIRS)
    pair = pd.MultiIndex.from_frame(pairs[list(ENDS)]).get_indexer(pd.MultiIndex.from_frame(panel[list(ENDS)]))
    home, work = blocks["block"].to_numpy()[chosen[:, pair]].reshape(2, -1)
    jobs: dict[str, Floats] = {
        group: rng.multinomial(panel[group], [1 / BLOCK_PAIRS] * BLOCK_PAIRS).ravel() for group in GROUPS
    }
    return pd.DataFrame({"year": panel["year"].to_numpy().repeat(BLOCK_PAIRS), "work": work, "home": home, **jobs})


def _degrees(row_km: Floats, column_km: Floats) -> tuple[Floats, Floats]:
    return WEST + column_km / KM_PER_DEGREE, SOUTH + row_km / KM_PER_DEGREE


def _crosswalk(blocks: pd.DataFrame, postal: str) -> pd.DataFrame:
    lon, lat = _degrees(blocks["row"].to_numpy(), blocks["column"].to_numpy())
    columns = {"tabblk2010": blocks["block"], "stusps": postal, "cty": blocks["county"]}
    columns |= {"ctyname": "County " + blocks["county"] + f", {postal}", "trct": blocks["county"] + "000100"}
    columns |= {"trctname": "1", "stplc": "9" * 7, "stplcname": "", "ctycsub": "9" * 10, "ctycsubname": ""}
    return pd.DataFrame(columns | {"blklatdd": lat.round(7), "blklondd": lon.round(7)})


def _outlines(counties: pd.DataFrame, area: str) -> str:
    features = []
    for code, own in counties.groupby(area):
        (south, west), (north, east) = own[["row", "column"]].min(), own[["row", "column"]].max() + 1
        corners = COUNTY_KM * np.array([[south, south, north, north, south], [west, east, east, west, west]])
        ring = np.column_stack(_degrees(*corners)).tolist()
        geometry = {"type": "Polygon", "coordinates": [ring]}
        features.append({"type": "Feature", "properties": {"GEOID": code}, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features})
