"""A user's table of flows by year, and the locations that it names."""

from dataclasses import dataclass, replace

import pandas as pd

from spatialmw.city.model.economy import group_positions
from spatialmw.city.settings.flows import OwnFlows
from spatialmw.config.files import TableFile
from spatialmw.config.lodes import GROUPS
from spatialmw.data.counties import restore_zeros
from spatialmw.data.table import Column, Table, read_table
from spatialmw.data.table.plausible import LAND_AREA
from spatialmw.errors import InputError, did_you_mean, list_some
from spatialmw.notes import Note
from spatialmw.places import id_key
from spatialmw.states import POSTAL_OF_FIPS

KEYS = ["year", "residence", "workplace", "group"]
FLOWS = (
    Column("residence", "code"),
    Column("workplace", "code"),
    Column("year", "integer", required=False),
    Column("group", "text", required=False),
    Column("workers", "count", required=False, least=0),
    *(Column(group, "count", (f"SE0{band}",), required=False, least=0) for band, group in enumerate(GROUPS, 1)),
)
LOCATIONS = (
    Column("id", "code", required=False, blanks=True),
    Column("name", "text", required=False, blanks=True),
    Column("lat", aliases=("latitude",), blanks=True, least=-90, most=90),
    Column("lon", aliases=("longitude",), blanks=True, least=-180, most=180),
    Column("county_fips", "code", ("county",), width=5),
    Column("postal", "text", required=False),
    Column("land_area", required=False, blanks=True, positive=True, meaning=LAND_AREA),
)


@dataclass(frozen=True)
class CleanFlows:
    flows: pd.DataFrame  # `KEYS` and workers, among the locations, without zeros
    locations: pd.DataFrame  # id, name, state, postal, counties, lat, lon, and land_area or NaN
    inflows: pd.DataFrame  # year, workplace, workers: the locations' jobs whose holders live in none of them
    notes: tuple[Note, ...]


def read_own_flows(settings: OwnFlows) -> CleanFlows:
    """Every job of the table is in `flows`, or in the count of one note of kind "dropped"."""
    listed, table = _read_locations(settings.locations), read_table(settings.table, FLOWS)
    table, places, name = _by_group(table, settings), listed.frame, table.path.name
    jobs = table.frame[list(GROUPS)].sum(axis=1)
    notes = [Note("read", f"{name}, as flows by year.", float(jobs.sum()), "jobs"), *table.notes, *listed.notes]

    wanted = table.frame["year"].isin(settings.years)
    if absent := sorted(set(settings.years) - set(table.frame.loc[jobs > 0, "year"].unique())):
        raise InputError(f"{table.path} has no jobs in {list_some(absent)}. Remove that from flows.years.")
    if not wanted.all():
        text = f"{name}: years not in flows.years ({list_some(sorted(table.frame.loc[~wanted, 'year'].unique()))})."
        notes.append(Note("dropped", text, float(jobs[~wanted].sum()), "jobs"))
    table, jobs = replace(table, frame=table.frame[wanted]), jobs[wanted]
    rows = table.frame.assign(**{end: _ids(table, end, listed, settings) for end in KEYS[1:3]})

    outside = (rows["residence"] == "") | (rows["workplace"] == "")
    keys, placed = [key for key in KEYS if key in rows], rows[~outside]
    if settings.repeats == "refuse":
        try:
            replace(table, frame=placed).refuse_duplicates(keys)
        except InputError as error:
            raise InputError(f"{error} If they are parts of one flow, set `repeats: add`.") from None
    elif repeated := int(placed.duplicated(keys).sum()):
        notes.append(Note("read", f"{name}: rows added to another of the same year and pair.", repeated, "rows"))

    pointless = places["lat"].isna() | places["lon"].isna()
    home_kept, work_kept = (rows[end].isin(places.loc[~pointless, "id"]) for end in KEYS[1:3])
    kept = home_kept & work_kept
    reasons = {
        f"the home or the job is outside ({list_some(settings.outside or ())})": outside,
        f"the home or the job is in a location without a point ({list_some(places.loc[pointless, 'name'])})": (
            ~kept & ~outside
        ),
    }
    for why, lost in reasons.items():
        if count := float(jobs[lost].sum()):
            notes.append(Note("dropped", f"{name}: {why}, {count / jobs.sum():.1%} of all jobs.", count, "jobs"))
    if pointless.any():
        text = f"{listed.path.name}: locations without a point. Give them a lat and lon to keep their jobs."
        notes.append(Note("dropped", text, int(pointless.sum()), "locations"))

    sums = rows[kept].groupby(KEYS[:3])[list(GROUPS)].sum().rename_axis(columns="group")
    flows = sums.stack().rename("workers").reset_index().query("workers > 0").reset_index(drop=True)
    inflows = rows.assign(workers=jobs)[work_kept & ~home_kept].groupby(["year", "workplace"])["workers"].sum()
    return CleanFlows(flows, places[~pointless].reset_index(drop=True), inflows.reset_index(), tuple(notes))


def _read_locations(source: TableFile) -> Table:
    """A location without an id is known by its name."""
    table = read_table(source, LOCATIONS)
    given = table.frame
    ids, names = (given.get(column, pd.Series("", given.index)) for column in ("id", "name"))
    frame = given.assign(id=ids.mask(ids == "", names), state=given["county_fips"].str[:2])
    frame["postal"] = frame["state"].map(POSTAL_OF_FIPS).fillna(given.get("postal", float("nan")))
    for row in frame.index[frame["id"] == ""]:
        raise table.error(row, "there is neither an id nor a name. Give one.")
    for row, county in frame.loc[frame["postal"].isna(), "county_fips"].items():
        raise table.error(row, f"county_fips {county} is in no state. Give the state's two digits and the county's 3.")
    replace(table, frame=frame).refuse_duplicates(["id"])
    frame["id"] = restore_zeros(frame, sorted(frame["county_fips"].unique()))
    frame = frame.assign(name=names.mask(names == "", frame["id"]), counties=frame["county_fips"])
    columns = ["id", "name", "state", "postal", "counties", "lat", "lon", "land_area"]
    return replace(table, frame=frame.reindex(columns=columns))


def _by_group(table: Table, settings: OwnFlows) -> Table:
    """With a year, and a column of workers for each group."""
    frame = table.frame
    if "year" not in frame:
        if len(settings.years) > 1:
            raise InputError(f"{table.path} has no column 'year'. Add it, or give one year in flows.years.")
        frame = frame.assign(year=settings.years[0])
    long, wide = {"group", "workers"} <= set(frame), set(GROUPS) <= set(frame)
    if settings.shares and (long or wide):
        raise InputError(f"{table.path} tells the groups apart. Remove flows.shares.")
    if long:
        frame.attrs["source"] = str(table.path)
        group = group_positions(frame, "flows")
        frame = frame.assign(group=pd.Index(GROUPS)[group])
        frame = frame.assign(**{name: frame["workers"] * (group == s) for s, name in enumerate(GROUPS)})
    elif settings.shares and "workers" in frame:
        frame = frame.assign(**{group: share * frame["workers"] for group, share in settings.shares})
    elif not wide:
        raise InputError(
            f"{table.path} does not count workers by group. Give it the columns `group` and `workers`; or `low`, `mid` "
            "and `high`; or `workers` alone, and set flows.shares."
        )
    return replace(table, frame=frame if long else frame.drop(columns="group", errors="ignore"))


def _ids(table: Table, end: str, listed: Table, settings: OwnFlows) -> pd.Series:
    """The id of the location that each row names, by id or else by name; '' for one that is `outside`."""
    places, keys = listed.frame, table.frame[end]
    shared = places["name"].duplicated(keep=False)
    known = dict(zip(places.loc[~shared, "name"], places.loc[~shared, "id"], strict=True))
    for spelling in (id_key, str):
        known |= {spelling(code): code for code in places["id"]}
    known |= {spelling(key): "" for key in settings.outside or () for spelling in (id_key, str)}
    ids = keys.map({key: known.get(key, known.get(id_key(key))) for key in keys.unique()})
    for row, key in keys[ids.isna()].items():
        if key in set(places["name"]):
            raise table.error(row, f"{end} '{key}' names several locations of {listed.path.name}. Use their ids.")
        raise table.error(
            row,
            f"{end} '{key}' is no id or name of {listed.path.name}.{did_you_mean(key, known)} Add it there, or list it "
            "in flows.outside.",
        )
    return ids
