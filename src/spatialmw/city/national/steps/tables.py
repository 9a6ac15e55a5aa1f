"""The three tables of a city scenario, for every county."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.city.national.steps.flows import flows_among, read_counties, split_acs_flows, without_superseded
from spatialmw.city.settings.flows import Shares
from spatialmw.city.settings.zone import Inputs, Labor
from spatialmw.city.steps.pay import PayRules
from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.config.lodes import GROUPS, job_type_note
from spatialmw.data.counties import RENAMED
from spatialmw.data.laus import read_laus
from spatialmw.data.localities import read_county_places
from spatialmw.data.storage import read_parquet
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note, notes_to_records
from spatialmw.numerics.arrays import Floats, divide


class TableSettings(Settings):
    year: int
    laus_year: int
    states: tuple[str, ...]
    state_flows: tuple[Path, ...]
    acs_flows: TableFile | None
    shares: Shares | None
    longest_commute_km: float
    absent_lodes: tuple[str, ...]
    inputs: Inputs
    labor: Labor
    county_places: TableFile | None = None
    lodes: tuple[int, str] | None = None  # version and job type


def national_tables(settings: TableSettings) -> tuple[dict[str, pd.DataFrame], dict[str, Any]]:
    """flows, locations and labor, and the record of how they were made."""
    inputs, labor = settings.inputs, settings.labor
    counties, notes = read_counties(inputs.land_area, settings.states)
    approximation = None
    if settings.acs_flows and settings.shares:
        wide, read = split_acs_flows(settings.acs_flows, settings.shares)
        approximation = _approximation(settings.shares, settings)
    else:
        wide = pd.concat(map(read_parquet, settings.state_flows), ignore_index=True)
        text = f"LODES main and aux files of {len(settings.states)} states. A block's county is that of its code."
        text += f" {job_type_note(*settings.lodes).text}" if settings.lodes else ""
        read = [Note("read", text, float(wide[list(GROUPS)].sum(axis=None)), "jobs")]
    flows, dropped = flows_among(wide, counties, inputs.land_area[0].path, settings.longest_commute_km)
    counties = without_superseded(counties, flows)

    rules = PayRules.read(inputs, labor)
    places = read_county_places(settings.county_places) if settings.county_places else None
    minimums = rules.minimums(counties, settings.year, places)
    wage, benefit, paid = rules.pay(counties, settings.year, minimums=minimums)
    per_employed, imputed = _unemployed_per_employed(inputs.laus, settings.laus_year, counties)
    residents = flows.groupby(["group", "residence"])["workers"].sum().unstack()
    employed = residents.reindex(index=GROUPS, columns=counties["id"]).fillna(0.0).to_numpy()
    weight = employed * np.array([ratio for _, ratio in labor.unemployment_ratios])[:, None]
    unemployed = per_employed * employed.sum(axis=0) * divide(weight, weight.sum(axis=0))
    keys = {"id": np.tile(counties["id"], len(GROUPS)), "group": np.repeat(GROUPS, len(counties))}
    table = pd.DataFrame({**keys, "wage": wage.ravel(), "unemployed": unemployed.ravel(), "benefit": benefit.ravel()})

    notes += [*read, *dropped, *rules.notes, *paid, *imputed, *_assumptions(settings)]
    record: dict[str, Any] = {"approximation": approximation, "notes": notes_to_records(notes)}
    record["local_minimums"] = {
        county: [[1 - own["share"].sum(), minimums.whole[county]], *own[["share", "minimum"]].to_numpy().tolist()]
        for county, own in minimums.parts.groupby("id")
    }
    return {"flows": flows, "locations": counties, "labor": table}, record


def _approximation(shares: Shares, settings: TableSettings) -> str:
    split = ", ".join(f"{100 * share:g}% {group}" for group, share in shares)
    text = (
        "This is an approximation. ACS commuting flows do not tell earnings groups apart, so every flow is split "
        f"alike: {split}. Low-wage workers thus commute like everyone else, and poor counties have no more of them "
        "than rich ones. National LODES files would measure both"
    )
    if not settings.absent_lodes:
        return f"{text}."
    absent = settings.absent_lodes
    return f"{text}, but {len(absent)} of the {2 * len(settings.states)} were not found, {absent[0]} among them."


def _unemployed_per_employed(source: TableFile, year: int, counties: pd.DataFrame) -> tuple[Floats, list[Note]]:
    laus = read_laus(source)
    rows = laus.frame[(laus.frame["year"] == year) & (laus.frame["employed"] > 0)].dropna()
    if rows.empty:
        raise InputError(f"{laus.path} has no rows for {year}. Point inputs.laus at that year's file.")
    by_county = rows.set_index(rows["county"].replace(RENAMED))[["employed", "unemployed"]].groupby(level=0).sum()
    by_state = by_county.groupby(by_county.index.str[:2]).sum()
    own = counties["id"].replace(RENAMED).map(by_county["unemployed"] / by_county["employed"])
    filled = own.fillna(counties["state"].map(by_state["unemployed"] / by_state["employed"]))
    if filled.isna().any():
        state = counties.loc[filled.isna(), "postal"].iloc[0]
        raise InputError(f"{laus.path} has no figures for {state} in {year}. Use the national file.")
    absent = counties.loc[own.isna(), "name"].tolist()
    text = f"{laus.path.name} has no figures for {list_some(absent)}. The state's unemployment rate is used."
    return filled.to_numpy(), [*laus.notes, *([Note("imputed", text, len(absent), "counties")] if absent else [])]


def _assumptions(settings: TableSettings) -> list[Note]:
    labor = settings.labor
    wages = " and ".join(f"${pay:g} in the {group} group" for group, pay in labor.wages or ())
    ratios = " : ".join(f"{ratio:g}" for _, ratio in labor.unemployment_ratios)
    rate = "the state's replacement rate" if labor.replacement_rate is None else f"{labor.replacement_rate:.0%}"
    texts = [
        f"The low wage is the county's minimum, averaged over {settings.year}. Hourly pay is {wages} everywhere.",
        f"Unemployment rates are those of {settings.laus_year}, split among low, mid and high as {ratios}.",
        f"Benefits are {rate} of the baseline wage where one lives.",
        "Distances run between the Gazetteer's internal points.",
    ]
    if "or" in settings.states:
        texts.append("No county starts below its state's listed minimum, though Oregon's nonurban ones may pay less.")
    if settings.inputs.local_minimum_wage and not settings.county_places:
        texts.append("A city's minimum applies only if it is a whole county. Give inputs.county_places for the others.")
    if labor.localities:
        texts.append(f"These local minimums apply to whole counties where higher: {', '.join(labor.localities)}.")
    return [Note("assumed", text) for text in texts]
