"""The agencies' files, brought onto one list of counties: the BEA's in the study's year."""

from dataclasses import dataclass

import pandas as pd

from spatialmw.commuting.readers.bea import read_profiles
from spatialmw.commuting.readers.tables import read_house_values, read_manufacturing
from spatialmw.commuting.settings import Sources
from spatialmw.config.files import TableFile
from spatialmw.data.acs_flows import read_acs_flows
from spatialmw.data.cfs import read_county_areas
from spatialmw.data.commuting_zones import read_commuting_zones
from spatialmw.data.counties import nearest_code, to_units
from spatialmw.data.gazetteer import read_gazetteer
from spatialmw.data.table import Table
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note


@dataclass(frozen=True)
class Counties:
    frame: pd.DataFrame  # id, name, state, jobs, wage, lat, lon, land_area, zone, and what the optional inputs add
    journeys: pd.DataFrame
    notes: list[Note]


def read_counties(sources: Sources) -> Counties:
    inputs = sources.inputs
    frame, states, notes = read_profiles(sources.profiles(), sources.year)
    frame = frame.set_index("id")
    frame["state"] = frame.index.str[:2].map(states.str.replace(" ", ""))
    journeys = _journeys(read_acs_flows(inputs.flows), frame.index, notes)
    frame = frame.join(_geography(inputs.gazetteer, frame.index, notes))
    zone = _label(read_commuting_zones(inputs.commuting_zones), "zone", frame.index, "is a zone of its own", notes)
    frame["zone"] = zone.fillna("county " + frame.index.to_series())
    if inputs.area_shipments:
        areas = read_county_areas(inputs.county_areas, sources.shipments_year)
        frame["area"] = _label(areas, "area", frame.index, "is left out of the check on trade", notes)
    if inputs.house_values:
        rows = _on_units(read_house_values(inputs.house_values), "county", frame.index, notes)
        frame["house_value"] = _mean(rows[rows["house_value"] > 0], "house_value", "population")
        if unknown := int(frame["house_value"].isna().sum()):
            notes.append(Note("dropped", "Counties with no house value, from the check on rents.", unknown, "counties"))
    if inputs.manufacturing:
        rows = _on_units(read_manufacturing(inputs.manufacturing), "county", frame.index, notes)
        frame = frame.join(rows.drop(columns="county").groupby("unit").sum(min_count=1))
    return Counties(frame.reset_index(), journeys, notes)


def _on_units(table: Table, column: str, units: pd.Index, notes: list[Note]) -> pd.DataFrame:
    """The rows of the study's counties, with the `unit` that each belongs to."""
    found, merges = to_units(table.frame[column], set(units), table.path)
    rows = table.frame.assign(unit=table.frame[column].map(found))
    # A merge's note ends with its unit, and the first file to need that unit reports it.
    reported = {note.text.split()[-1] for note in notes}
    notes += [*table.notes, *(note for note in merges if note.text.split()[-1] not in reported)]
    if outside := int(rows["unit"].isna().sum()):
        notes.append(Note("dropped", f"{table.path.name}: counties outside the study.", outside, "rows"))
    return rows.dropna(subset="unit")


def _journeys(table: Table, units: pd.Index, notes: list[Note]) -> pd.DataFrame:
    flows, ends = table.frame, ["residence", "workplace"]
    codes = {*flows["residence"].unique(), *flows["workplace"].unique()}
    found, merges = to_units(codes, set(units), table.path)
    states = set(units.str[:2])
    if unknown := sorted(code for code in codes - set(found) if code[:2] in states):
        raise InputError(f"{table.path}: CAINC30 has no county {list_some(unknown)} in this year. Use a closer year.")
    if missing := sorted(set(units) - set(found.values())):
        raise InputError(f"{table.path} has no flows for {list_some(missing)}. Use flows from a year closer to `year`.")
    flows = flows.assign(**{end: flows[end].map(found) for end in ends})
    notes += [*table.notes, *merges]
    if outside := float(flows["workers"][flows[ends].isna().any(axis=1)].sum()):
        notes.append(Note("dropped", "People who live or work outside the study's states.", outside, "workers"))
    return flows.groupby(ends, as_index=False).sum()


def _geography(source: TableFile, units: pd.Index, notes: list[Note]) -> pd.DataFrame:
    """A merged county lies at the centre of its parts' land."""
    rows = _on_units(read_gazetteer(source), "id", units, notes).dropna()
    if len(missing := units.difference(rows["unit"])):
        raise InputError(f"{source.path} has no area and point for {list_some(missing)}. Use the county Gazetteer.")
    points = {name: _mean(rows, name, "land_area") for name in ("lat", "lon")}
    return pd.DataFrame(points).assign(land_area=rows.groupby("unit")["land_area"].sum())


def _label(table: Table, column: str, units: pd.Index, otherwise: str, notes: list[Note]) -> pd.Series:
    """A merged county takes the label of its first part, and a new county that of the one it came from."""
    labels = _on_units(table, "county", units, notes).sort_values("county").groupby("unit")[column].first()
    relatives = {**dict(zip(table.frame["county"], table.frame[column], strict=True)), **labels}
    own = labels.reindex(units)
    filled = own.fillna(units.to_series().map(lambda unit: relatives.get(nearest_code(unit, relatives))))
    for fate, count in (("takes its parent's", own.isna() & filled.notna()), (otherwise, filled.isna())):
        if count.any():
            text = f"{table.path.name}: a county with no {column} {fate} ({list_some(units[count])})."
            notes.append(Note("imputed", text, int(count.sum()), "counties"))
    return filled


def _mean(rows: pd.DataFrame, column: str, weight: str) -> pd.Series:
    return (rows[column] * rows[weight]).groupby(rows["unit"]).sum() / rows.groupby("unit")[weight].sum()
