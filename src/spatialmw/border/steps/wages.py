"""Each state's yearly minimum wage, and the counties in which a locality sets a higher one."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date

import pandas as pd

from spatialmw.border.settings import BorderInputs
from spatialmw.data.minimum_wage import read_changes, yearly_minimum
from spatialmw.data.table import Table
from spatialmw.errors import InputError, did_you_mean, list_some
from spatialmw.notes import Note


@dataclass(frozen=True)
class WageLaws:
    federal: Table
    state: Table
    local: Table | None

    @classmethod
    def read(cls, inputs: BorderInputs) -> "WageLaws":
        local = read_changes(inputs.local_minimum_wage, ["state", "locality"]) if inputs.local_minimum_wage else None
        return cls(read_changes(inputs.federal_minimum_wage), read_changes(inputs.state_minimum_wage, ["state"]), local)

    def schedules(self, state: str) -> list[pd.DataFrame]:
        own = self.state.frame[self.state.frame["state"] == state]
        if own.empty:
            raise InputError(f"{self.state.path} has no row for state {state}. Add one; a rate of 0 means none.")
        return [self.federal.frame, own]

    def yearly(self, states: Iterable[str], years: Collection[int], reach: int) -> tuple[pd.DataFrame, list[Note]]:
        """state, year and minimum_wage, for `years` and as many around them as the event study can use."""
        rows, carried = [], []
        # Leads stop where the list does: a rise after its last year would be taken for no change.
        last = min(max(years) + reach, max(*years, self.state.frame["date"].max().year))
        for state in states:
            schedules = self.schedules(state)
            rows += [(state, year, yearly_minimum(schedules, year)) for year in range(min(years) - reach - 1, last + 1)]
            if schedules[1]["date"].max() < date(last, 1, 1):
                carried.append(state)
        wages = pd.DataFrame(rows, columns=["state", "year", "minimum_wage"])
        for year in wages.loc[(wages["minimum_wage"] <= 0) & wages["year"].isin(years), "year"]:
            raise InputError(f"{self.federal.path} has no rate in force in {year}. Add the changes up to that year.")
        notes = [note for table in (self.federal, self.state, self.local) if table for note in table.notes]
        if carried:
            text = f"The last listed minimum wage is carried on to {last} in states {list_some(carried, 60)}."
            notes.append(Note("assumed", text, len(carried), "states"))
        return wages[wages["minimum_wage"] > 0], notes

    def higher_counties(
        self,
        states: Collection[str],
        years: Collection[int],
        given: Mapping[str, Collection[str]],
        places: Mapping[str, Mapping[str, Collection[str]]],
    ) -> tuple[set[str], list[Note]]:
        """A locality's counties are those `given` for it in its state, or else those of its name in `places`."""
        if self.local is None:
            text = "No city or county has a minimum above its state's (see inputs.local_minimum_wage)."
            return set(), [Note("assumed", text)]
        changes = self.local.frame
        for name in sorted(set(given) - set(changes["locality"])):
            hint = did_you_mean(name, changes["locality"].unique())
            raise InputError(f"localities: {self.local.path} has no locality '{name}'. Use its spelling.{hint}")
        counties, placed, unplaced = set[str](), list[str](), list[str]()
        for (state, name), schedule in changes[changes["state"].isin(list(states))].groupby(["state", "locality"]):
            above = self.schedules(state)
            if any(yearly_minimum([*above, schedule], year) > yearly_minimum(above, year) for year in years):
                own = [code for code in given.get(name, ()) if code[:2] == state] or places.get(state, {}).get(name, ())
                counties.update(own)
                (placed if own else unplaced).append(name)
        notes = []
        if placed:
            text = f"Counties are left out for the local minimums of {list_some(placed, 100)}."
            notes.append(Note("dropped", text, len(counties), "counties"))
        if unplaced:
            text = (
                f"These local minimums exceed their state's but match no county, so none is left out for them: "
                f"{list_some(unplaced, 100)}. List their counties under `localities`."
            )
            notes.append(Note("warning", text, len(unplaced), "localities"))
        return counties, notes
