"""The minimum in each region and year, from whichever sources a study names."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.minimum_wage import read_changes, yearly_minimum
from spatialmw.errors import InputError
from spatialmw.notes import Note
from spatialmw.places import id_key
from spatialmw.regional.readers.brazil import read_minimum_wages
from spatialmw.regional.settings import MinimumWage
from spatialmw.regional.steps.tables import MINIMUM, read_by_region_and_year


class Minimums:
    def __init__(self, settings: MinimumWage, covariates: TableFile | None, folder: Path) -> None:
        self.notes: list[Note] = []
        self._national: list[Mapping[int, float]] = [settings.levels]
        self._regional: dict[tuple[str, int], float] = {}
        self._federal = [self._changes(settings.federal.under(folder))] if settings.federal else []
        self._states = self._changes(settings.state.under(folder), "state") if settings.state else None
        if settings.brazil:
            months, notes = read_minimum_wages(settings.brazil.under(folder))
            self._national.append(months[months["month"] == 12].set_index("year")["minimum_wage"].to_dict())
            self.notes += [*notes, Note("assumed", "Brazil's minimum in a year is December's, for a full-time month.")]
        if covariates:
            rows = read_by_region_and_year(covariates.under(folder), [MINIMUM]).frame.dropna()
            if "minimum_wage" in rows:
                keys = zip(rows["region"].map(id_key), rows["year"], strict=True)
                self._regional = dict(zip(keys, rows["minimum_wage"], strict=True))
        self._scheduled = cache(self._scheduled_in)

    def _changes(self, source: TableFile, *keys: str) -> pd.DataFrame:
        table = read_changes(source, keys)
        text = f"{source.path.name}: a year's minimum is the mean over its days, and the last rate listed still holds."
        self.notes += [*table.notes, Note("assumed", text)]
        return table.frame

    def _scheduled_in(self, state: str, year: int) -> float:
        own = [] if self._states is None else [self._states[self._states["state"] == state]]
        return yearly_minimum([*self._federal, *own], year)

    def level(self, region: str, year: int) -> float:
        scheduled = self._scheduled("" if self._states is None else region[:2], year)
        national = max(levels.get(year, 0.0) for levels in self._national)
        level = max(scheduled, national, self._regional.get((id_key(region), year), 0.0))
        if not level:
            raise InputError(f"No minimum wage is given for region {region} in {year}. Add it to minimum_wage.levels.")
        return level


def price_in(prices: Mapping[int, float], year: int) -> float:
    if prices and year not in prices:
        raise InputError(f"`prices` has no index for {year}. Add it.")
    return prices.get(year, 1.0)
