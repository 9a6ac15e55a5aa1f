"""What the minimum wage was at a place and date, from one list or several.

Every rate has a basis. It is *enacted* up to the day on which its list was compiled, and after that only where the
list itself tells enacted steps from forecasts. Other steps that the list foresaw are *projected*. Before the list
starts, and after its last year, the date is *beyond the list*, and the last rate is carried on.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.localities import match_localities
from spatialmw.data.minimum_wage import WageList, read_list, yearly_minimum
from spatialmw.errors import InputError, did_you_mean, list_some
from spatialmw.notes import Note
from spatialmw.states import POSTAL_OF_FIPS

__all__ = ["BEYOND", "ENACTED", "PROJECTED", "Law", "match_localities"]

ENACTED, PROJECTED, BEYOND = "enacted", "projected", "beyond the list"
STATE_KEY = "state_minimum_wage"
FEDERAL_FLOOR = date(2009, 7, 24), 7.25  # only to notice that the federal list is wanted
DAY = timedelta(1)
_SPAN = 10**7  # more days than any two dates are apart


class Steps:
    """Each place's rate and basis as a step function of the date. A place is a state's code, then a locality's name."""

    def __init__(self, lists: Sequence[WageList], column: str = "minimum_wage") -> None:
        self.lists = [wages for wages in lists if column in wages.rows]
        steps: dict[str, list[tuple[date, float, str, int]]] = {}
        for number, wages in enumerate(self.lists):
            rows, opening = wages.rows.dropna(subset=column), wages.rows["date"].min()
            for place, own in rows.groupby(_place(rows)):
                new = [(*step, number) for step in _steps(wages, own, column)]
                # Before its first row a place has no minimum of its own, if the list goes back that far.
                old = steps.get(place) or [(date.min, 0.0, BEYOND, number), (opening, 0.0, ENACTED, number)]
                earlier, start = self.lists[old[-1][3]], new[0][0]
                if wages.wide and earlier.stated and not earlier.wide:  # months do not displace a record by the day
                    start = max(start, earlier.compiled + DAY)
                opening_step = [(start, *step[1:]) for step in new if step[0] <= start][-1]
                kept = [step for step in old if step[0] < start]
                steps[place] = [*kept, opening_step, *(step for step in new if step[0] > start)]
        self.schedules = {
            place: pd.DataFrame([step[:2] for step in own], columns=["date", "minimum_wage"])
            for place, own in steps.items()
        }
        self.places = pd.Index(sorted(steps), dtype=str)
        flat = [(code, *step) for code, place in enumerate(self.places) for step in steps[place]]
        self._steps = pd.DataFrame(flat, columns=["code", "date", "rate", "basis", "list"])
        self._keys = self._steps["code"].to_numpy(int) * _SPAN + _days(self._steps["date"].tolist())

    def find(self, places: Any, days: Any, order: Any = slice(None)) -> Any:
        """The step in force for each of `places[order]` and day; -1 for a place that no list has."""
        codes = self.places.get_indexer(places)[order]
        return np.where(codes < 0, -1, np.searchsorted(self._keys, codes * _SPAN + days, side="right") - 1)

    def take(self, column: str, found: Any, absent: Any) -> Any:
        return np.array([*self._steps[column], absent], dtype=type(absent) if column != "basis" else object)[found]

    def rate(self, place: str, days: Any) -> Any:
        return self.take("rate", self.find([place], days), 0.0)


def _place(rows: pd.DataFrame) -> pd.Series:
    return pd.Series("", rows.index) + rows.get("state", "") + rows.get("locality", "")


def _days(dates: Any) -> Any:
    return np.atleast_1d(np.asarray(dates, dtype="datetime64[D]")).astype(np.int64)


def _year(year: int) -> Any:
    return np.arange(f"{year}", f"{year + 1}", dtype="datetime64[D]")


def _steps(wages: WageList, own: pd.DataFrame, column: str) -> list[tuple[date, float, str]]:
    """One place's rows of one list, and a step wherever only the basis changes."""
    days, rates = own["date"].tolist(), own[column].tolist()
    forecast = own["forecast"].tolist() if "forecast" in own else None
    end = wages.compiled if days[-1] <= wages.compiled else date(days[-1].year, 12, 31)
    steps: list[tuple[date, float, str]] = []
    for day in sorted({*days, *(last + DAY for last in (wages.compiled, end) if last >= days[0])}):
        row = np.searchsorted(_days(days), _days(day)[0], side="right") - 1 if day not in days else days.index(day)
        foreseen = forecast[row] if forecast else wages.stated and day > wages.compiled
        step = (day, rates[row], BEYOND if day > end else PROJECTED if foreseen else ENACTED)
        if not steps or step[1:] != steps[-1][1:]:
            steps.append(step)
    return steps


@dataclass(frozen=True)
class Law:
    """Build it with `Law.read`. States are two-digit FIPS codes."""

    state: Steps
    federal: Steps
    local: Steps
    tipped: Steps
    notes: tuple[Note, ...]

    @classmethod
    def read(
        cls,
        state: TableFile | Sequence[TableFile] | None,
        federal: TableFile | Sequence[TableFile] | None = None,
        local: TableFile | Sequence[TableFile] | None = None,
    ) -> "Law":
        """For each place that it has, a later list takes over from its first date. `state` may hold a tipped list."""
        states, federals, locals_ = (
            [read_list(file, keys) for file in ([files] if isinstance(files, TableFile) else files or ())]
            for files, keys in ((state, ["state"]), (federal, []), (local, ["state", "locality"]))
        )
        if states and not any("minimum_wage" in wages.rows for wages in states):
            raise InputError(f"{states[0].path} has only tipped minimums. List the regular ones beside it.")
        tipped = Steps(sorted(states, key=lambda wages: not wages.wide), "tipped")
        notes = tuple(note for wages in (*federals, *states, *locals_) for note in wages.notes)
        return cls(Steps(states), Steps(federals), Steps(locals_), tipped, notes)

    @property
    def compiled(self) -> date:
        """When the newest list of the states was compiled."""
        return max(wages.compiled for wages in self.state.lists)

    @property
    def localities(self) -> pd.DataFrame:
        """state and locality of every local minimum, past or present."""
        return pd.DataFrame({"state": self.local.places.str[:2], "locality": self.local.places.str[2:]})

    def require(self, states: Iterable[str]) -> None:
        for state in sorted(set(states) - set(self.state.places)):
            lists = " with ".join(str(wages.path) for wages in self.state.lists)
            raise InputError(f"{lists} has no row for state {state}. Add one; a rate of 0 means none.")

    def require_localities(self, names: Iterable[str], key: str) -> None:
        listed = self.localities["locality"].tolist()
        for name in sorted(set(names) - set(listed)):
            lists = " with ".join(str(wages.path) for wages in self.local.lists)
            raise InputError(f"{key}: {lists} has no locality '{name}'. Use its spelling.{did_you_mean(name, listed)}")

    def at(self, states: Any, dates: Any) -> pd.DataFrame:
        """minimum (the higher of the state's and the federal), tipped (NaN if unknown) and basis, row by row.

        Either argument may be a single value.
        """
        codes, names = pd.factorize(np.atleast_1d(np.asarray(states, dtype=object)))
        self.require(names)
        codes, days = np.broadcast_arrays(codes, _days(dates))
        found = self.state.find(names, days, codes)
        minimum = np.maximum(self.state.take("rate", found, 0.0), self.federal.rate("", days))
        for row in np.flatnonzero(minimum <= 0)[:1]:
            raise InputError(
                f"No list gives a minimum wage for state {names[codes[row]]} on {days[row].astype('datetime64[D]')}. "
                "Put a list that reaches back to then first in state_minimum_wage, or give federal_minimum_wage."
            )
        found_tipped = self.tipped.find(names, days, codes)
        tipped = self.tipped.take("rate", found_tipped, np.nan)
        tipped = np.where(tipped > 0, np.minimum(tipped, minimum), np.nan)
        return pd.DataFrame({"minimum": minimum, "tipped": tipped, "basis": self.state.take("basis", found, BEYOND)})

    def local_at(self, day: Any) -> pd.DataFrame:
        """state, locality, minimum and basis of the local minimums in force. A state's may be higher."""
        found = self.local.find(self.local.places, _days(day))
        rows = self.localities.assign(
            minimum=self.local.take("rate", found, 0.0), basis=self.local.take("basis", found, BEYOND)
        )
        return rows[rows["minimum"] > 0].reset_index(drop=True)

    def yearly(self, state: str, year: int, locality: str | None = None) -> float:
        """The mean over the year's days of the highest rate in force; zero on a day with none."""
        found = [self.federal.schedules.get(""), self.state.schedules.get(state)]
        found.append(self.local.schedules.get(state + locality) if locality else None)
        return yearly_minimum((schedule for schedule in found if schedule is not None), year)

    def require_years(self, states: Collection[str], years: Iterable[int]) -> pd.DataFrame:
        """The yearly means, [state, year], none of which may be zero."""
        self.require(states)
        means = pd.DataFrame({year: [self.yearly(state, year) for state in states] for year in years}, list(states))
        for year in means.columns[(means <= 0).any()]:
            lists = (self.federal.lists or self.state.lists)[0].path
            raise InputError(f"{lists} has no rate in force in {year}. Add the changes up to that year.")
        return means

    def warnings(
        self, states: Iterable[str], dates: Any, localities: Iterable[tuple[str, str]] = (), key: str = STATE_KEY
    ) -> list[Note]:
        """A warning for `states`, and one for (state, locality) pairs, if a rate on any of `dates` is not enacted.

        `key` is the setting to which a newer list of the states should be added.
        """
        days = np.unique(_days(dates))
        own = {state: POSTAL_OF_FIPS.get(state, state) for state in sorted(set(states))}
        local = {state + name: name for state, name in localities}
        doubts = _doubts(self.state, own, days, key, "states")
        return (
            doubts
            + self._below_federal(own, days)
            + _doubts(self.local, local, days, "local_minimum_wage", "localities")
        )

    def _below_federal(self, names: dict[str, str], days: Any) -> list[Note]:
        since, floor = FEDERAL_FLOOR
        days = days[days >= _days(since)[0]]
        states = [] if self.federal.lists else [state for state in names if state in POSTAL_OF_FIPS]
        low = [names[state] for state in states if (self.state.rate(state, days) < floor).any()]
        text = f"The minimum wage of {list_some(low)} is below the federal ${floor}. Give federal_minimum_wage."
        return [Note("warning", text, len(low), "states")] if low else []

    def yearly_warnings(
        self,
        states: Iterable[str],
        years: Iterable[int],
        localities: Iterable[tuple[str, str]] = (),
        key: str = STATE_KEY,
    ) -> list[Note]:
        return self.warnings(states, np.concatenate([_year(year) for year in years]), localities, key)


def _doubts(steps: Steps, names: dict[str, str], days: Any, key: str, unit: str) -> list[Note]:
    doubted, years, reasons = [], set(), dict[str, None]()
    for place, name in names.items():
        found = steps.find([place], days)
        doubtful = steps.take("basis", found, ENACTED) != ENACTED
        if doubtful.any():
            doubted.append(name)
            years |= set(days[doubtful].astype("datetime64[D]").astype("datetime64[Y]").astype(str))
            for step in np.unique(found[doubtful]):
                wages, day = steps.lists[steps.take("list", step, 0)], days[found == step][0]
                reasons[_reason(wages, steps.take("basis", step, BEYOND), day)] = None
    if not doubted:
        return []
    span = min(years) if len(years) == 1 else f"{min(years)} to {max(years)}"
    text = (
        f"The minimum wage of {list_some(doubted)} in {span} may not be the law: {'; '.join(reasons)}. "
        f"Add a list that covers {span} to {key}."
    )
    return [Note("warning", text, len(doubted), unit)]


def _reason(wages: WageList, basis: str, day: int) -> str:
    name, first, last = wages.path.name, wages.rows["date"].min(), wages.rows["date"].max()
    if day < _days(first)[0]:
        return f"{name} starts on {first}"
    if "forecast" in wages.rows or wages.wide:
        if basis == BEYOND:
            return f"{name} ends in {last.year}, and its last rates are carried on"
        if not wages.wide:
            return f"{name} forecasts the rates that follow prices"
    if not wages.stated:
        return f"{name} stops in {wages.compiled.year}, and its last rates are carried on"
    return f"{name} was compiled in {wages.compiled:%B %Y}, and later rates are those that it foresaw or last listed"
