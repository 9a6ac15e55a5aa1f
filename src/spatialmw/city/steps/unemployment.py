"""Unemployed residents by location and group, from rates by county."""

import numpy as np
import pandas as pd

from spatialmw.city.model.unemployment import unemployment_by_workplace
from spatialmw.city.settings.zone import UnemploymentRatios
from spatialmw.city.steps.surveyed import by_location
from spatialmw.config.lodes import GROUPS
from spatialmw.data.counties import absent_county
from spatialmw.data.laus import county_counts
from spatialmw.data.table import Table
from spatialmw.errors import InputError
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats, divide


def unemployed_residents(
    flows: pd.DataFrame, ids: pd.Index, pieces: pd.DataFrame, laus: Table, year: int, ratios: UnemploymentRatios
) -> tuple[Floats, list[Note]]:
    """[group, location]. `pieces` has location, county and residents.

    LAUS gives each county's unemployed per employed resident; that ratio is applied to the zone's workers
    and split among the groups.
    """
    per_employed, notes = _laus_ratios(laus, year, pieces["county"].unique())
    unemployed, more = spread_unemployed(flows, ids, pieces, per_employed.to_frame(), year, ratios)
    return unemployed, [*notes, *more]


def spread_unemployed(
    flows: pd.DataFrame,
    ids: pd.Index,
    pieces: pd.DataFrame,
    per_employed: pd.DataFrame,
    year: int,
    ratios: UnemploymentRatios | None = None,
) -> tuple[Floats, list[Note]]:
    """`per_employed` is [county, group], or has one column that `ratios` splits.

    Within a county the data say nothing more, so its workplaces share one rate: spreading the county's rate over
    residences instead would turn into noise by workplace.
    """
    # A city that spans counties is an area of its own, with their resident-weighted rate.
    spans = pieces.groupby("location")["county"].transform("size") > 1
    areas = pieces["county"].mask(spans, pieces["location"])
    names = pd.Index(sorted(areas.unique()))
    rates = by_location(per_employed, pieces.assign(location=areas), names)
    area = names.get_indexer(areas.groupby(pieces["location"]).first()[ids])
    member = np.eye(len(names))[area]

    workers = np.zeros((len(GROUPS), len(ids), len(ids)))
    cells = (pd.Index(GROUPS).get_indexer(flows["group"]), *(ids.get_indexer(flows[end]) for end in flows.columns[:2]))
    workers[cells] = flows["workers"]
    between_areas = member.T @ workers @ member
    employed = between_areas.sum(axis=2)
    if ratios:
        weight = employed * np.array([getattr(ratios, group) for group in GROUPS])[:, None]
        jobless = rates * employed.sum(axis=0) * divide(weight, weight.sum(axis=0))
    else:
        jobless = rates * employed

    unemployed, notes = np.zeros((len(GROUPS), len(ids))), []
    for s in np.flatnonzero(jobless.sum(axis=1)):
        solved = unemployment_by_workplace(between_areas[s], jobless[s])
        unemployed[s] = workers[s] @ divide(solved.unemployed, between_areas[s].sum(axis=0))[area]
        if solved.misfit:
            text = (
                f"{year}: no positive unemployment by workplace reproduces the {GROUPS[s]} group's by county. The "
                f"closest fit keeps the total and moves {solved.misfit:.1%} of the unemployed to another county."
            )
            notes.append(Note("imputed", text, solved.misfit * jobless[s].sum(), "unemployed"))
    return unemployed, notes


def _laus_ratios(laus: Table, year: int, counties: list[str]) -> tuple[pd.Series, list[Note]]:
    rows = laus.frame[laus.frame["year"] == year]
    if rows.empty:
        raise InputError(f"{laus.path} has no rows for {year}. Point inputs.laus at that year's file.")
    counts, notes = county_counts(rows, counties, laus.path)
    for county in sorted(set(counties) - set(counts.index)):
        raise absent_county(county, laus.path)
    return (counts["unemployed"] / counts["employed"])[counties], [*laus.notes, *notes]
