"""From a zone's yearly flows and the county files to its clean tables."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.config.base import Settings
from spatialmw.config.city import GROUPS
from spatialmw.config.zone import Inputs, Labor
from spatialmw.data.gazetteer import read_gazetteer
from spatialmw.data.laus import read_laus
from spatialmw.data.storage import read_json, read_parquet
from spatialmw.errors import InputError
from spatialmw.notes import Note, notes_from_records, notes_to_records
from spatialmw.studies.city.locations import build_locations
from spatialmw.studies.city.pay import PayRules
from spatialmw.studies.city.unemployment import unemployed_residents


class TableSettings(Settings):
    years: tuple[int, ...]
    centres: str
    inputs: Inputs
    labor: Labor


@dataclass(frozen=True)
class ZoneTables:
    frames: dict[str, pd.DataFrame]
    record: dict[str, Any]


def zone_tables(folder: Path, settings: TableSettings) -> ZoneTables:
    """The last year is the baseline. `flows`, `locations` and `labor` are what `spatialmw solve` takes."""
    last = max(settings.years)
    ledgers = {year: read_json(folder / "years" / f"{year}.json") for year in settings.years}
    notes = account_for_jobs(ledgers) + notes_from_records(read_json(folder / "blocks.json")["notes"])
    years = [year for year, ledger in ledgers.items() if not ledger["unpublished"]]

    blocks = read_parquet(folder / "blocks.parquet").query("location != ''")
    use = pd.concat([read_parquet(folder / "years" / f"{year}_blocks.parquet") for year in years])
    blocks = blocks.join(use.groupby("block").sum(), on="block").fillna({"residents": 0, "jobs": 0})
    gazetteers = [read_gazetteer(source) for source in settings.inputs.land_area]
    locations, location_notes = build_locations(blocks, gazetteers, settings.centres)
    ids = pd.Index(locations["id"])
    pieces = blocks[blocks["location"].isin(ids)].groupby(["location", "county"], as_index=False)["residents"].sum()

    rules = PayRules.read(settings.inputs, settings.labor)
    notes += [*location_notes, *rules.notes]
    flows, labor = {}, {}
    for year in years:
        flows[year] = read_parquet(folder / "years" / f"{year}.parquet")
        laus = read_laus(settings.inputs.laus_in(year))
        ratios = settings.labor.unemployment_ratios
        unemployed, laus_notes = unemployed_residents(flows[year], ids, pieces, laus, year, ratios)
        wage, benefit, pay_notes = rules.pay(locations, year)
        notes += [*laus_notes, *pay_notes]
        values = {"wage": wage.ravel(), "unemployed": unemployed.ravel(), "benefit": benefit.ravel()}
        labor[year] = pd.DataFrame({"id": np.tile(ids, len(GROUPS)), "group": np.repeat(GROUPS, len(ids)), **values})

    used = blocks[blocks["residents"] + blocks["jobs"] > 0]
    frames = {
        "flows": flows[last],
        "locations": locations,
        "labor": labor[last],
        "flows_by_year": pd.concat([frame.assign(year=year) for year, frame in flows.items()]),
        "labor_by_year": pd.concat([frame.assign(year=year) for year, frame in labor.items()]),
        "footprint": used[["location", "lat", "lon"]].dropna().rename(columns={"location": "id"}),
    }
    record = {
        "year": last,
        "years": years,
        "locations": len(ids),
        "jobs": ledgers[last]["jobs"]["in_zone"],
        "jobs_by_group": {group: int(count) for group, count in flows[last].groupby("group")["workers"].sum().items()},
        "jobs_with_home_outside": ledgers[last]["jobs"]["home_outside"],
        "notes": notes_to_records([*notes, *_assumptions(settings.labor, labor[last], last)]),
    }
    return ZoneTables(frames, record)


def account_for_jobs(ledgers: dict[int, dict[str, Any]]) -> list[Note]:
    """Where every job in the LODES files went."""
    notes = []
    for year, ledger in ledgers.items():
        jobs, empty = ledger["jobs"], ", ".join(ledger["unpublished"])
        if empty and year == max(ledgers):
            raise InputError(f"{empty} holds no flows, so {year} cannot be the baseline. End lodes.years earlier.")
        if empty:
            text = f"{year} is left out: {empty} holds no flows, which means unpublished and not zero."
            notes.append(Note("dropped", text, sum(jobs.values()), "jobs"))
            continue
        if not jobs["in_zone"]:
            raise InputError(f"Nobody both lives and works in the zone in {year}. Widen the zone.")
        share = jobs["home_outside"] / (jobs["home_outside"] + jobs["in_zone"])
        notes.append(Note("read", f"{year}: LODES jobs with home and work in the zone.", jobs["in_zone"], "jobs"))
        text = f"{year}: jobs of people who live outside the zone, {share:.1%} of its jobs. The model has no outside."
        notes.append(Note("dropped", text, jobs["home_outside"], "jobs"))
        if jobs["work_outside"]:
            notes.append(
                Note("dropped", f"{year}: jobs in the files but outside the zone.", jobs["work_outside"], "jobs")
            )
    return notes


def _assumptions(settings: Labor, labor: pd.DataFrame, year: int) -> list[Note]:
    def span(values: pd.Series, form: str) -> str:
        return " to ".join(dict.fromkeys(form.format(value) for value in (values.min(), values.max())))

    low, ratios = labor[labor["group"] == "low"], settings.unemployment_ratios
    texts = [
        "The groups are LODES earnings bands: up to $1,250 a month, up to $3,333, and more. The low band includes "
        "part-time jobs with hourly pay well above the minimum, and omits full-time jobs at a minimum over $7.20.",
        f"The low wage is the average minimum wage of {year}: {span(low['wage'], '${:.2f}')} an hour.",
        f"Mid and high wages are set in the config, not measured: ${settings.wages.mid:.2f} and "
        f"${settings.wages.high:.2f} an hour, in every location and year.",
        f"Benefits replace {span(low['benefit'] / low['wage'], '{:.1%}')} of the group's wage where one lives.",
        f"LAUS county unemployment is split among low, mid and high in the ratios {ratios.low:g} : {ratios.mid:g} : "
        f"{ratios.high:g} per worker. Workplaces in one county share a rate.",
    ]
    return [Note("assumed", text) for text in texts]
