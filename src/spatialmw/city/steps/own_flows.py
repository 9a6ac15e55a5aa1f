"""From a user's own flows, or the ACS's, to clean Parquet."""

import math
from dataclasses import replace
from pathlib import Path

from spatialmw.city.national.steps.flows import flows_among, read_counties, split_acs_flows
from spatialmw.city.readers.flows import CleanFlows, read_own_flows
from spatialmw.city.settings.flows import OwnFlows, Shares
from spatialmw.data.results import load_tables, store_tables
from spatialmw.notes import Note

TABLES = ("flows", "locations", "inflows")


def clean_flows(settings: OwnFlows) -> CleanFlows:
    if settings.shares is None:
        return read_own_flows(settings)
    clean = _acs_flows(settings, settings.shares) if settings.layout == "acs" else read_own_flows(settings)
    split = ", ".join(f"{100 * share:g}% {group}" for group, share in settings.shares)
    text = (
        f"This is an approximation. The flows do not tell earnings groups apart, so each is split alike: {split}. "
        "Low-wage workers thus commute like everyone else."
    )
    return replace(clean, notes=(Note("warning", text), *clean.notes))


def _acs_flows(settings: OwnFlows, shares: Shares) -> CleanFlows:
    counties, notes = read_counties([settings.locations])
    wide, read = split_acs_flows(settings.table, shares)
    flows, dropped = flows_among(wide, counties, settings.locations.path, math.inf)
    flows = flows.assign(year=settings.years[0])
    none = flows[["year", "workplace", "workers"]].head(0)
    return CleanFlows(flows, counties, none, (*notes, *read, *dropped))


def store_flows(folder: Path, clean: CleanFlows) -> None:
    store_tables(folder, {name: getattr(clean, name) for name in TABLES}, clean.notes)


def stored_flows(folder: Path) -> CleanFlows:
    tables, notes = load_tables(folder)
    return CleanFlows(**tables, notes=tuple(notes))
