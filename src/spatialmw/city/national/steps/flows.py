"""The counties, and the commuting between them by group: from LODES, or from ACS flows split by shares."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.city.national.settings import STATES
from spatialmw.city.settings.flows import Shares
from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.config.lodes import GROUPS
from spatialmw.data.acs_flows import read_acs_flows
from spatialmw.data.counties import CHANGED, match_counties
from spatialmw.data.gazetteer import read_gazetteer, require_connecticut
from spatialmw.data.lodes import COUNTY_OF_BLOCK, read_crosswalk, require_own_flows, stream_flows
from spatialmw.data.table import Column, read_table
from spatialmw.errors import InputError
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Ints
from spatialmw.numerics.distance import haversine_km
from spatialmw.states import FIPS_OF_POSTAL, POSTAL_OF_FIPS

ENDS = ["residence", "workplace"]
REGIONS = ["residence_region", "workplace_region"]
NAME = Column("name", "text")


class StateFiles(Settings):
    state: str
    main: Path
    aux: Path
    regions: Path | None = None  # Connecticut's LODES 8 crosswalk


def read_counties(
    gazetteers: Sequence[TableFile], states: Sequence[str] | None = None
) -> tuple[pd.DataFrame, list[Note]]:
    """id, name, state, postal, counties, lat, lon and land_area. An earlier file outranks a later one.

    Without `states`, those of the 50 and DC that the files list.
    """
    frames: list[pd.DataFrame] = []
    notes: list[Note] = []
    for source in gazetteers:
        table = read_gazetteer(source)
        own = table.frame[table.frame["id"].str.len() == 5]
        if (own.empty and not frames) or own[["lat", "lon"]].isna().any(axis=None):
            raise InputError(f"{source.path} does not list counties with their points. Use the county Gazetteer.")
        frames.append(own.join(read_table(source, [NAME]).frame))
        notes += table.notes
    counties = pd.concat(frames).drop_duplicates("id").sort_values("id")
    counties["postal"] = counties["id"].str[:2].map(POSTAL_OF_FIPS)
    states = states or sorted(set(STATES) & set(counties["postal"].str.lower()))
    if absent := sorted(set(states) - set(counties["postal"].str.lower())):
        raise InputError(f"{gazetteers[0].path} has no county of '{absent[0]}'. Add them, or shorten national.states.")
    counties = counties[counties["postal"].str.lower().isin(states)].reset_index(drop=True)
    names = counties["name"] + ", " + counties["postal"]
    return counties.assign(name=names, state=counties["id"].str[:2], counties=counties["id"]), notes


def state_flows(files: StateFiles) -> pd.DataFrame:
    """residence, workplace and a column for each group: one state's jobs. Only sums by county stay in memory.

    With `regions`, `REGIONS` repeat the two ends with Connecticut's planning regions in place of its counties.
    """
    regions = None
    if files.regions:
        regions = read_crosswalk(files.regions, 8).query("county != ''").set_index("block")["county"].astype(np.int64)
    state = int(FIPS_OF_POSTAL[files.state])
    sums = []
    for path, part in ((files.main, "main"), (files.aux, "aux")):
        for batch in stream_flows(path):
            require_own_flows(path, batch, state, part)
            ends = [batch.residence // COUNTY_OF_BLOCK, batch.workplace // COUNTY_OF_BLOCK]
            if regions is not None:
                ends += [_region(blocks, regions) for blocks in (batch.residence, batch.workplace)]
            sums.append(pd.DataFrame(batch.jobs.T, columns=GROUPS).groupby(ends).sum())
        if not sums:
            raise InputError(
                f"{path} holds no jobs, as when a state sent no data that year. Choose another lodes.year, or leave "
                f"'{files.state}' out of national.states."
            )
    keys = ENDS if regions is None else ENDS + REGIONS
    flows = pd.concat(sums).rename_axis(keys).groupby(keys).sum().reset_index()
    return flows.assign(**{end: flows[end].astype(str).str.zfill(5) for end in keys})


def _region(blocks: Ints, regions: pd.Series) -> Ints:
    found, coded = regions.index.get_indexer(blocks), blocks // COUNTY_OF_BLOCK
    region = regions.to_numpy()[found]
    return np.where((found >= 0) & (region // 1000 == coded // 1000), region, coded)


def split_acs_flows(source: TableFile, shares: Shares) -> tuple[pd.DataFrame, list[Note]]:
    """The same columns as `state_flows`."""
    table = read_acs_flows(source)
    flows = table.frame[ENDS].assign(**{group: share * table.frame["workers"] for group, share in shares})
    return flows, list(table.notes)


def flows_among(
    wide: pd.DataFrame, counties: pd.DataFrame, gazetteer: Path, longest_km: float
) -> tuple[pd.DataFrame, list[Note]]:
    """residence, workplace, group and workers, within the counties' states and `longest_km`, under their codes."""
    if REGIONS[0] in wide and counties["id"].str.startswith("091").any():
        wide = wide.assign(**{end: wide[region] for end, region in zip(ENDS, REGIONS, strict=True)})
    inside = np.all([wide[end].str[:2].isin(counties["state"]) for end in ENDS], axis=0)
    lost = float(wide.loc[~inside, list(GROUPS)].sum(axis=None))
    notes = [Note("dropped", "The home or the job is outside the study's states.", lost, "jobs")] if lost else []
    wide = wide[inside]
    codes = sorted({*wide["residence"].unique(), *wide["workplace"].unique()})
    require_connecticut(codes, set(counties["id"]), gazetteer)
    matched, renamed = match_counties(codes, set(counties["id"]), gazetteer, borrow=True)
    ends = [wide[end].map(dict(zip(codes, matched, strict=True))) for end in ENDS]
    summed = wide[list(GROUPS)].groupby(ends).sum().reset_index()
    home, work = (counties.set_index("id").loc[summed[end], ["lat", "lon"]].to_numpy().T for end in ENDS)
    if (far := haversine_km(*home, *work) > longest_km).any():
        text = f"{far.sum():,} pairs of counties more than {longest_km:g} km apart, too far for a daily commute."
        notes.append(Note("dropped", text, float(summed.loc[far, list(GROUPS)].sum(axis=None)), "jobs"))
    summed = summed[~far]
    flows = summed.melt(ENDS, var_name="group", value_name="workers")
    if idle := sorted(set(counties["postal"]) - set(counties.loc[counties["id"].isin(summed["workplace"]), "postal"])):
        raise InputError(f"The flows have no jobs in {idle[0]}. Use flows that cover it, or shorten national.states.")
    return flows[flows["workers"] > 0].reset_index(drop=True), [*notes, *renamed]


def without_superseded(counties: pd.DataFrame, flows: pd.DataFrame) -> pd.DataFrame:
    """A Gazetteer of another year than the flows lists some land again, under codes that they do not use."""
    unused = ~counties["id"].isin({*flows["residence"].unique(), *flows["workplace"].unique()})
    return counties[~(unused & counties["id"].isin(CHANGED))].reset_index(drop=True)
