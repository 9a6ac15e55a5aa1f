"""From a zone's yearly flows and the county files to its clean tables."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.city.settings.zone import Inputs, Labor
from spatialmw.city.steps.locations import build_locations, read_land
from spatialmw.city.steps.pay import PayRules
from spatialmw.city.steps.surveyed import by_location, county_measures, surveyed_years
from spatialmw.city.steps.unemployment import spread_unemployed, unemployed_residents
from spatialmw.config.base import Settings
from spatialmw.config.lodes import GROUPS, job_type_note
from spatialmw.data.laus import read_laus
from spatialmw.data.qwi import read_qwi, separation_rates
from spatialmw.data.storage import read_json, read_parquet, write_json, write_parquet
from spatialmw.data.table import Table
from spatialmw.data.zone_flows import ZoneFlows
from spatialmw.errors import InputError
from spatialmw.notes import Note, notes_from_records, notes_to_records

LODES_BANDS = (
    "The groups are LODES earnings bands: up to $1,250 a month, up to $3,333, and more. The low band includes "
    "part-time jobs with hourly pay well above the minimum, and omits full-time jobs at a minimum over $7.20."
)


class TableSettings(Settings):
    years: tuple[int, ...]
    centres: str
    inputs: Inputs
    labor: Labor
    surveyed: Path | None = None  # the microdata's county sums
    lodes: tuple[int, str] | None = None  # version and job type
    states: tuple[str, ...] = ()  # postal codes, where they are known


@dataclass(frozen=True)
class Sources:
    """Every table but LODES, read once for any number of zones."""

    settings: TableSettings
    gazetteers: list[Table]
    rules: PayRules
    laus: Callable[[int], Table]
    qwi: tuple[pd.DataFrame, list[Note]] | None
    surveyed: tuple[pd.DataFrame, list[Note]] | None

    @classmethod
    def read(cls, settings: TableSettings) -> "Sources":
        inputs, surveyed = settings.inputs, None
        if path := settings.surveyed:
            surveyed = read_parquet(path), notes_from_records(read_json(path.with_suffix(".json"))["notes"])
        return cls(
            settings,
            gazetteers=[read_land(source, settings.states) for source in inputs.land_area],
            rules=PayRules.read(inputs, settings.labor),
            laus=cache(lambda year: read_laus(inputs.laus_in(year))),
            qwi=read_qwi(inputs.separations) if inputs.separations else None,
            surveyed=surveyed,
        )

    def with_centres(self, centres: str) -> "Sources":
        return replace(self, settings=self.settings.model_copy(update={"centres": centres}))


@dataclass(frozen=True)
class ZoneTables:
    frames: dict[str, pd.DataFrame]
    record: dict[str, Any]

    def write(self, folder: Path) -> None:
        for name, frame in self.frames.items():
            write_parquet(folder / f"{name}.parquet", frame)
        write_json(folder / "zone.json", self.record)


def zone_tables(folder: Path, sources: Sources) -> ZoneTables:
    blocks = read_parquet(folder / "blocks.parquet").query("location != ''")
    yearly = {year: ZoneFlows.read(folder, year) for year in sources.settings.years}
    notes = notes_from_records(read_json(folder / "blocks.json")["notes"])
    return build_tables(blocks, yearly, sources, notes)


def build_tables(blocks: pd.DataFrame, yearly: dict[int, ZoneFlows], sources: Sources, notes: list[Note]) -> ZoneTables:
    settings = sources.settings
    notes = account_for_jobs({year: own.ledger() for year, own in yearly.items()}) + notes
    notes += [job_type_note(*settings.lodes)] if settings.lodes else []
    years = [year for year, own in yearly.items() if not own.unpublished]

    use = pd.concat([yearly[year].block_use for year in years])
    blocks = blocks.join(use.groupby("block").sum(), on="block").fillna({"residents": 0, "jobs": 0})
    locations, location_notes = build_locations(blocks, sources.gazetteers, settings.centres)
    kept = blocks[blocks["location"].isin(locations["id"])]
    pieces = kept.groupby(["location", "county"], as_index=False)["residents"].sum()
    used = blocks[blocks["residents"] + blocks["jobs"] > 0]
    footprint = used[["location", "lat", "lon"]].dropna().rename(columns={"location": "id"})
    flows, notes = {year: yearly[year].flows for year in years}, [*notes, *location_notes, Note("assumed", LODES_BANDS)]
    return with_labor(flows, locations, pieces, footprint, yearly[max(yearly)].jobs["home_outside"], sources, notes)


def with_labor(
    flows: dict[int, pd.DataFrame],
    locations: pd.DataFrame,
    pieces: pd.DataFrame,
    footprint: pd.DataFrame,
    home_outside: int,
    sources: Sources,
    notes: list[Note],
) -> ZoneTables:
    """The last year is the baseline. `flows`, `locations` and `labor` are what `spatialmw solve` takes.

    `pieces` has location, county and residents. `home_outside` counts the last year's jobs held from elsewhere.
    """
    settings, rules, last, ids = sources.settings, sources.rules, max(flows), pd.Index(locations["id"])
    counties, notes, labor = sorted(pieces["county"].unique()), [*notes, *rules.notes], {}
    surveyed_throughout, moved = sources.surveyed is not None, 0.0
    for year in flows:
        if sources.surveyed:
            wages, rates, source_notes = county_measures(sources.surveyed[0], counties, year)
            unemployed, spread_notes = spread_unemployed(flows[year], ids, pieces, rates, year)
            wage, benefit, pay_notes = rules.pay(locations, year, by_location(wages, pieces, ids)[1:])
            notes += [*sources.surveyed[1], *source_notes]
            surveyed_throughout &= year in surveyed_years(sources.surveyed[0], counties)
        else:
            laus, ratios = sources.laus(year), settings.labor.unemployment_ratios
            unemployed, spread_notes = unemployed_residents(flows[year], ids, pieces, laus, year, ratios)
            wage, benefit, pay_notes = rules.pay(locations, year)
        earlier = [note for note in spread_notes if year < last and note.unit == "unemployed"]
        moved += sum(note.count or 0 for note in earlier)
        notes += [note for note in (*spread_notes, *pay_notes) if note not in earlier]
        values = {"wage": wage.ravel(), "unemployed": unemployed.ravel(), "benefit": benefit.ravel()}
        labor[year] = pd.DataFrame({"id": np.tile(ids, len(GROUPS)), "group": np.repeat(GROUPS, len(ids)), **values})

    if moved:
        text = f"Before {last}: unemployed moved to another county, so that every workplace's number is positive."
        notes.append(Note("imputed", text, moved, "unemployed"))
    separations: dict[str, float] = {}
    if sources.qwi:
        separations, qwi_notes = separation_rates(sources.qwi[0], counties, last)
        notes += [*sources.qwi[1], *qwi_notes]

    frames = {
        "flows": flows[last],
        "locations": locations,
        "labor": labor[last],
        "flows_by_year": pd.concat([frame.assign(year=year) for year, frame in flows.items()]),
        "labor_by_year": pd.concat([frame.assign(year=year) for year, frame in labor.items()]),
        "footprint": footprint,
    }
    record = {
        "year": last,
        "years": list(flows),
        "locations": len(ids),
        "jobs": round(float(flows[last]["workers"].sum())),
        "jobs_by_group": {
            group: round(count) for group, count in flows[last].groupby("group")["workers"].sum().items()
        },
        "jobs_with_home_outside": home_outside,
        "separation_rates": separations,
        "from_microdata": surveyed_throughout,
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
        f"The low wage is the average minimum wage of {year}: {span(low['wage'], '${:.2f}')} an hour.",
        f"Benefits replace {span(low['benefit'] / low['wage'], '{:.1%}')} of the group's wage where one lives.",
    ]
    if settings.wages:
        texts += [
            f"Mid and high wages are set in the config, not measured: ${settings.wages.mid:.2f} and "
            f"${settings.wages.high:.2f} an hour, in every location and year.",
            f"LAUS county unemployment is split among low, mid and high in the ratios {ratios.low:g} : "
            f"{ratios.mid:g} : {ratios.high:g} per worker. Workplaces in one county share a rate.",
        ]
    else:
        mid, high = (span(labor.loc[labor["group"] == group, "wage"], "${:.2f}") for group in GROUPS[1:])
        texts += [
            f"A county's jobs pay what its residents report in the microdata: mid {mid}, high {high} an hour.",
            "Each group's unemployment by county is from the microdata. Workplaces in one county share a rate.",
        ]
    return [Note("assumed", text) for text in texts]
