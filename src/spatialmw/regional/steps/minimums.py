"""The minimum in each region and year, from whichever sources a study names."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from spatialmw.config.files import TableFile
from spatialmw.data.law import Law
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.places import id_key
from spatialmw.regional.readers.brazil import read_minimum_wages
from spatialmw.regional.settings import MinimumWage
from spatialmw.regional.steps.tables import MINIMUM, read_by_region_and_year


class Minimums:
    def __init__(self, settings: MinimumWage, covariates: TableFile | None, folder: Path) -> None:
        lists = settings.under(folder)
        self._law = Law.read(lists.state, lists.federal)
        self._notes = list(self._law.notes)
        if lists.state or lists.federal:
            self._notes.append(Note("assumed", "A year's minimum is the mean over its days of the highest in force."))
        self._scheduled: dict[tuple[Any, Any], float] = {}
        self._national: list[Mapping[int, float]] = [settings.levels]
        self._regional: dict[tuple[str, int], float] = {}
        if settings.brazil:
            months, notes = read_minimum_wages(settings.brazil.under(folder))
            self._national.append(months[months["month"] == 12].set_index("year")["minimum_wage"].to_dict())
            self._notes += [*notes, Note("assumed", "Brazil's minimum in a year is December's, for a full-time month.")]
        if covariates:
            rows = read_by_region_and_year(covariates.under(folder), [MINIMUM]).frame.dropna()
            if "minimum_wage" in rows:
                keys = zip(rows["region"].map(id_key), rows["year"], strict=True)
                self._regional = dict(zip(keys, rows["minimum_wage"], strict=True))

    @property
    def notes(self) -> list[Note]:
        """With a warning if the lists do not know a year that was asked for."""
        states, years = ({key[part] for key in self._scheduled} for part in (0, 1))
        notes = self._law.yearly_warnings(states, years, key="minimum_wage.state") if years else []
        if self._law.state.lists and (absent := sorted(states - set(self._law.state.places))):
            text = f"minimum_wage.state has no row for states {list_some(absent)}, so the others given apply there."
            notes.append(Note("warning", text, len(absent), "states"))
        return [*self._notes, *notes]

    def level(self, region: str, year: int) -> float:
        key = region[:2] if self._law.state.lists else "", year
        if key not in self._scheduled:
            self._scheduled[key] = self._law.yearly(*key)
        scheduled = self._scheduled[key]
        national = max(levels.get(year, 0.0) for levels in self._national)
        level = max(scheduled, national, self._regional.get((id_key(region), year), 0.0))
        if not level:
            raise InputError(f"No minimum wage is given for region {region} in {year}. Add it to minimum_wage.levels.")
        return level


def price_in(prices: Mapping[int, float], year: int) -> float:
    if prices and year not in prices:
        raise InputError(f"`prices` has no index for {year}. Add it.")
    return prices.get(year, 1.0)
