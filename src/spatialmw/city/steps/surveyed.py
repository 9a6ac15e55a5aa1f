"""A zone's wages and unemployment by group, from the microdata's county sums."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from spatialmw.config.lodes import GROUPS
from spatialmw.data.counties import match_counties
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats

LEAST_RECORDS = 30
SOURCE = Path("inputs.microdata")


def surveyed_years(sums: pd.DataFrame, counties: Sequence[str]) -> list[int]:
    """The years in which the microdata cover every county."""
    codes = set(match_counties(counties, set(sums["county"]), SOURCE, borrow=True)[0])
    return [year for year, listed in sums.groupby("year")["county"] if codes <= set(listed)]


def county_measures(
    sums: pd.DataFrame, counties: Sequence[str], year: int
) -> tuple[pd.DataFrame, pd.DataFrame, list[Note]]:
    """Hourly wages, and the unemployed per employed, each [county, group]."""
    codes, notes = match_counties(counties, set(sums["county"]), SOURCE, borrow=True)
    rows = sums[sums["county"].isin(codes)]
    if not (covering := surveyed_years(sums, counties)):
        raise InputError(f"No year of inputs.microdata covers all of counties {list_some(counties)}. Add their states.")
    nearest = min(covering, key=lambda surveyed: abs(surveyed - year))
    if nearest != year:
        text = f"{year}: the microdata do not cover the zone, so wages and unemployment are those of {nearest}."
        notes.append(Note("imputed", text, 1, "years"))
    rows = rows[rows["year"] == nearest].drop(columns="year").set_index(["county", "group"])
    pooled = rows.groupby("group").transform("sum")
    if (empty := pooled["hours"] == 0).any():
        group = pooled.index[empty][0][1]
        raise InputError(f"inputs.microdata has no {group}-wage worker in the zone in {nearest}. Use a larger sample.")
    if (thin := (rows["records"] < LEAST_RECORDS) | (rows["hours"] == 0)).any():
        text = f"{year}: groups with under {LEAST_RECORDS} records in a county take the zone's wage and unemployment."
        notes.append(Note("imputed", text, int(thin.sum()), "county-groups"))
        rows = rows.mask(thin, pooled, axis=0)
    wage, jobless = (
        ratio.unstack().loc[codes, list(GROUPS)].set_axis(counties)
        for ratio in (rows["pay"] / rows["hours"], rows["unemployed"] / rows["employed"])
    )
    return wage, jobless, notes


def by_location(values: pd.DataFrame, pieces: pd.DataFrame, ids: pd.Index) -> Floats:
    """[group, location] from [county, group]. A city in several counties weighs them by its residents."""
    weight = (pieces["residents"] + 1e-9).set_axis(pieces["location"])
    weighted = values.loc[pieces["county"]].set_axis(weight.index).mul(weight.to_numpy(), axis=0)
    return weighted.groupby(level=0).sum().div(weight.groupby(level=0).sum(), axis=0).loc[ids].to_numpy().T
