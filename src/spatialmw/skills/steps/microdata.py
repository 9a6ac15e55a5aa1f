"""From census microdata to locations: each metro area, and each PUMA's part outside any."""

from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.data.puma import apportion, read_puma_crosswalk
from spatialmw.data.workers import stream_workers
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.skills.model.wages import city_wages, industry_instrument
from spatialmw.skills.readers.tables import read_metros
from spatialmw.skills.settings import Microdata

NEEDED = ("puma", "weight", "age", "female", "race", "education", "schooling", "hours", "weeks", "wage")
SORTING = ("industry", "occupation")
DIPLOMA, BACHELOR = 2, 4
SCHOOL_AGE = 6


def locations_from_workers(
    settings: Microdata, folder: Path, counties: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame, list[Note]]:
    """The locations table, and the sampled workers with the `id` of each location that they may live in."""
    workers, notes = _sample(settings, folder)
    parts, crosswalk_notes = read_puma_crosswalk(settings.crosswalk.under(folder))
    metros, metro_notes = read_metros(settings.metros.under(folder))
    parts = parts.rename(columns={"area": "county"}).join(metros, on="county")
    parts["area"] = parts["metro"].fillna("P" + parts["puma"])
    workers, lost = apportion(workers, parts.groupby(["puma", "area"], as_index=False)["share"].sum())
    workers = workers.rename(columns={"area": "id"}).assign(state=workers["puma"].str[:2])
    locations, thin = city_wages(workers, settings.least_sample)
    notes += [*crosswalk_notes, *metro_notes, *lost, *thin]
    if "industry" in workers:
        instrument, unknown = industry_instrument(workers)
        locations["industry_instrument"] = locations["id"].map(instrument)
        notes += unknown

    parts["population"] = parts["share"] * parts["puma"].map(workers.groupby("puma")["weight"].sum())
    parts = parts[parts["area"].isin(locations["id"]) & (parts["population"] > 0)]
    points, unplaced = area_points(parts, counties, str(settings.crosswalk.path))
    largest = parts.sort_values("population").groupby("area").last()
    names = largest.get("name", largest["metro"]).fillna("PUMA " + largest["puma"])
    by_state = parts["population"].groupby([parts["area"], parts["county"].str[:2]]).sum()
    described = points.assign(name=names, state=by_state.unstack(fill_value=0).idxmax(axis=1))
    return locations.join(described, on="id"), workers, notes + unplaced


def area_points(members: pd.DataFrame, counties: pd.DataFrame, source: str) -> tuple[pd.DataFrame, list[Note]]:
    """Each area's mean of its counties' points, weighted by the population in `members` or else in `counties`."""
    frame = members.join(counties[counties.columns.difference(members.columns)], on="county")
    placed = frame.dropna(subset="lat")
    if lacking := sorted(set(frame["area"]) - set(placed["area"])):
        raise InputError(f"{source}: no county of area {lacking[0]} is in skills.data.counties. Use the same vintage.")
    weight = placed["population"].clip(lower=1e-9) if "population" in placed else pd.Series(1.0, placed.index)
    sums = placed[["lat", "lon"]].mul(weight, axis=0).groupby(placed["area"]).sum()
    lost = frame["county"][frame["lat"].isna()].nunique()
    notes = [Note("dropped", f"{source}: counties without coordinates, in placing their area.", lost, "counties")]
    return sums.div(weight.groupby(placed["area"]).sum(), axis=0), notes if lost else []


def _sample(settings: Microdata, folder: Path) -> tuple[pd.DataFrame, list[Note]]:
    batches, notes, (youngest, oldest) = [], [], settings.ages
    dropped: dict[str, int] = {}
    years: set[int] = set()
    for source in settings.workers:
        stream = stream_workers(source.under(folder), NEEDED, SORTING, pooled=True)
        for rows in stream:
            full_time = (rows["hours"] >= settings.least_hours) & (rows["weeks"] >= settings.least_weeks)
            rules = {
                f"People not aged {youngest} to {oldest}.": rows["age"].between(youngest, oldest),
                f"People under {settings.least_hours:g} hours a week or {settings.least_weeks:g} weeks.": full_time,
                "People without pay, PUMA, sex, race or schooling.": rows[list(NEEDED)].notna().all(axis=1),
            }
            if settings.groups == "exact":
                exact = rows["education"].isin([DIPLOMA, BACHELOR])
                rules["People whose highest degree is neither a diploma nor a bachelor's."] = exact
            kept = pd.Series(True, rows.index)
            for reason, passes in rules.items():
                dropped[reason] = dropped.get(reason, 0) + int((kept & ~passes).sum())
                kept &= passes
            batches.append(_workers(rows[kept]))
        notes += stream.notes
        years |= {year for year, _ in stream.periods if year}
    if len(years) > 1:
        text = "so each place's people are counted once a year, and pay is in mixed dollars. Use one sample."
        notes.append(Note("warning", f"The workers are from {list_some(sorted(years))}, {text}"))
    notes += [Note("dropped", reason, count, "rows") for reason, count in dropped.items() if count]
    if not any(map(len, batches)):
        raise InputError(
            f"{settings.workers[0].path} has no workers in the sample. Check skills.data.microdata's limits."
        )
    return pd.concat(batches, ignore_index=True), notes


def _workers(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.filter(["puma", "weight", "female", "race", *SORTING]).assign(
        college=(rows["education"] >= BACHELOR).astype(float),
        experience=(rows["age"] - rows["schooling"] - SCHOOL_AGE).clip(lower=0),
        log_wage=np.log(rows["wage"]),
        hours=rows["hours"] * rows["weeks"],
    )
