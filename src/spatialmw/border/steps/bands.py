"""From sums by kilometre to county pairs and county shares in each band, one state of work at a time."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from spatialmw.border.model.sample import tally
from spatialmw.border.readers.distance import BEYOND
from spatialmw.border.settings import Band
from spatialmw.border.steps.blocks import neighbours_of
from spatialmw.config.lodes import GROUPS

PAIR = ["residence", "workplace"]
COUNTS = list(GROUPS)


def reach_of(band: Band) -> int:
    return BEYOND if band == "none" else band


def county_codes(numbers: pd.Series) -> pd.Series:
    return numbers.map({number: f"{number:05d}" for number in numbers.unique()}).astype(str)


@dataclass
class Bands:
    """`bands` starts with the main one, to which the attrition and the shares refer."""

    bands: Sequence[Band]
    geography: Mapping[str, Any]
    _flows: dict[Band, list[pd.DataFrame]] = field(default_factory=dict)
    _steps: list[dict[str, Any]] = field(default_factory=list)
    _areas: list[pd.DataFrame] = field(default_factory=list)

    def add(self, state: str, sums: pd.DataFrame, unpublished: Collection[int]) -> None:
        def keep(rule: str, rows: pd.DataFrame) -> pd.DataFrame:
            self._steps.append({"rule": rule, **tally(rows, len(rows[PAIR].drop_duplicates()))})
            return rows

        pairs = sums[sums["kind"] == "pair"]
        pairs = keep("Every job in the files read", pairs.assign(crosses=pairs["part"] == "aux"))
        pairs = keep("The state's year is published", pairs[~pairs["year"].isin(unpublished)])
        if self.geography["borders"] is not None:
            near = [state, *neighbours_of(state, self.geography["borders"])]
            pairs = keep("Home is in the same or an adjacent state", pairs[_lives_in(pairs, near)])
        if self.geography["located"]:
            read = self.geography["states"].values()
            pairs = keep("The home state is in lodes.states", pairs[_lives_in(pairs, read)])
        if self.bands[0] != "none":
            keep(f"Both ends lie within {self.bands[0]} km of the border", pairs[pairs["km"] <= self.bands[0]])
        for band in self.bands:
            inside = pairs[pairs["km"] <= reach_of(band)]
            self._flows.setdefault(band, []).append(inside.groupby([*PAIR, "year"], as_index=False)[COUNTS].sum())

        areas = sums[(sums["kind"] != "pair") & (sums["km"] <= reach_of(self.bands[0]))]
        # Residents who work in a state with missing years would enter the count in some years only.
        areas = areas[~areas["year"].isin(unpublished) & ((areas["kind"] == "jobs") | (not unpublished))]
        county = areas["workplace"].where(areas["kind"] == "jobs", areas["residence"])
        areas = areas.assign(county=county, own=county // 1000 == int(state))
        self._areas.append(areas.groupby(["kind", "county", "year", "own"], as_index=False)[COUNTS].sum())

    def flows(self, band: Band) -> pd.DataFrame:
        """residence, workplace, year, low, mid, high."""
        flows = pd.concat(self._flows[band], ignore_index=True)
        return flows.assign(**{end: county_codes(flows[end]) for end in PAIR}).astype({"year": int})

    def attrition(self) -> pd.DataFrame:
        return pd.DataFrame(self._steps).groupby("rule", sort=False, as_index=False).sum()

    def low_wage_shares(self, kind: str) -> pd.Series:
        """Of the `jobs` or the `residents` in the band, by county and year, where the county's own state was read."""
        areas = pd.concat(self._areas).query("kind == @kind")
        totals = areas.groupby([county_codes(areas["county"]), "year"])[["own", *COUNTS]].sum()
        return (totals["low"] / totals[COUNTS].sum(axis=1)).where(totals["own"] > 0)


def _lives_in(pairs: pd.DataFrame, states: Collection[str]) -> pd.Series:
    return (pairs["residence"] // 1000).isin([int(state) for state in states])
