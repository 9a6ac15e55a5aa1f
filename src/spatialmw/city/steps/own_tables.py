"""From a user's clean flows and the county files to the tables of all a study's zones."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from spatialmw.city.many.settings import Treated
from spatialmw.city.many.steps.tables import store_zones
from spatialmw.city.many.steps.zones import group_into_zones
from spatialmw.city.readers.flows import CleanFlows
from spatialmw.city.steps.areas import county_names, with_codes
from spatialmw.city.steps.naming import in_zone
from spatialmw.city.steps.own_flows import stored_flows
from spatialmw.city.steps.zone_tables import Sources, TableSettings, ZoneTables, with_labor
from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.config.geography import Extent
from spatialmw.data.commuting_zones import counties_around, read_commuting_zones
from spatialmw.data.storage import write_json
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note


class OwnTableSettings(Settings):
    tables: TableSettings
    zones: dict[str, Extent]
    treated: Treated | None
    commuting_zones: TableFile | None


def store_own_tables(city: Path, settings: OwnTableSettings) -> None:
    clean = stored_flows(city / "flows")
    sources = Sources.read(settings.tables.model_copy(update={"states": tuple(clean.locations["postal"].unique())}))
    for name, tables in own_zones(clean, settings, sources):
        tables.write(city / "zones" / name)
    if many := own_many(clean, settings, sources):
        record, build = many
        store_zones(city / "many", record["zones"], build)
        write_json(city / "many/zones.json", record)


def own_zones(clean: CleanFlows, settings: OwnTableSettings, sources: Sources) -> Iterator[tuple[str, ZoneTables]]:
    known = set(clean.locations["counties"])
    for name, typed in settings.zones.items():
        with in_zone(name):
            extent = with_codes(typed, {}, county_names(clean.locations))
            counties, notes = list(extent.counties or known), list[Note]()
            if extent.commuting_zone_of and settings.commuting_zones:
                zones = read_commuting_zones(settings.commuting_zones)
                counties, notes = counties_around(zones, extent.commuting_zone_of, known)
            if unknown := sorted(set(counties) - known):
                raise InputError(
                    f"flows.locations has no location in counties {list_some(unknown)}. Add some, or list the "
                    "counties that you want under `counties`."
                )
            members = clean.locations[clean.locations["counties"].isin(counties)]
            tables = _zone(clean, members, sources, [*clean.notes, *notes])
        yield name, tables


def own_many(
    clean: CleanFlows, settings: OwnTableSettings, sources: Sources
) -> tuple[dict[str, Any], Callable[[str], ZoneTables]] | None:
    """The record of the treated zones, and what builds one."""
    if not (settings.treated and settings.commuting_zones):
        return None
    units = clean.locations.rename(columns={"id": "location", "counties": "county"})
    zones = read_commuting_zones(settings.commuting_zones)
    names = dict(zip(clean.locations["id"], clean.locations["name"], strict=True))
    treated = with_codes(settings.treated, names, county_names(clean.locations))
    found = group_into_zones(units, zones, treated, list(clean.notes), ("location", "flows.locations"))
    members = found.blocks.groupby("zone").groups
    return found.record, lambda key: _zone(clean, clean.locations.loc[members[key]], sources, [])


def _zone(clean: CleanFlows, members: pd.DataFrame, sources: Sources, notes: list[Note]) -> ZoneTables:
    home, work = (clean.flows[end].isin(members["id"]) for end in ("residence", "workplace"))
    flows, years = clean.flows[home & work], sources.settings.years
    for year in sorted(set(years) - set(flows["year"].unique())):
        raise InputError(f"Nobody both lives and works in the zone in {year}. Widen the zone.")
    arriving = pd.concat([clean.flows[work & ~home], clean.inflows[clean.inflows["workplace"].isin(members["id"])]])
    inside, outside, elsewhere = (
        rows.groupby("year")["workers"].sum().reindex(years, fill_value=0.0)
        for rows in (flows, arriving, clean.flows[~work])
    )
    for span in filter(None, (years[-1:], years[:-1])):
        kept, lost, away = (float(jobs[list(span)].sum()) for jobs in (inside, outside, elsewhere))
        when = " to ".join(map(str, dict.fromkeys((span[0], span[-1]))))
        text = f"{when}: jobs of people who live in none of its locations, {lost / (lost + kept):.1%} of the zone's."
        notes = [*notes, Note("read", f"{when}: jobs with home and work in the zone.", kept, "jobs")]
        notes += [Note("dropped", f"{text} The model has no outside.", lost, "jobs")] * (lost > 0)
        notes += [Note("dropped", f"{when}: jobs in the table but outside the zone.", away, "jobs")] * (away > 0)

    used = members["id"].isin(flows["residence"].unique()) | members["id"].isin(flows["workplace"].unique())
    if not used.all():
        text = f"Locations where nobody lives or works: {list_some(members.loc[~used, 'name'])}."
        notes.append(Note("dropped", text, int((~used).sum()), "locations"))
    locations, land_notes = _with_land(members[used].reset_index(drop=True), sources)
    pieces = pd.DataFrame({"location": locations["id"], "county": locations["counties"], "residents": 1.0})
    yearly = {year: flows.loc[flows["year"] == year, ["residence", "workplace", "group", "workers"]] for year in years}
    footprint = locations[["id", "lat", "lon"]].head(0)
    return with_labor(yearly, locations, pieces, footprint, round(outside[years[-1]]), sources, [*notes, *land_notes])


def _with_land(locations: pd.DataFrame, sources: Sources) -> tuple[pd.DataFrame, list[Note]]:
    listed = pd.concat([table.frame for table in sources.gazetteers]).drop_duplicates("id").set_index("id")
    land = locations["land_area"].fillna(locations["id"].map(listed["land_area"])).where(lambda area: area > 0)
    text = (
        "Locations with no land area in flows.locations or inputs.land_area take the median of the others. "
        "Land affects the inverted residential amenities and no counterfactual."
    )
    notes = [Note("imputed", text, int(land.isna().sum()), "locations")] if land.isna().any() else []
    return locations.assign(land_area=land.fillna(land.median() if land.notna().any() else 1.0)), notes
