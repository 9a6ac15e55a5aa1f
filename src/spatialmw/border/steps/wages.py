"""Each state's yearly minimum wage, and the counties in which a locality sets a higher one."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import compress

import pandas as pd

from spatialmw.border.settings import BorderInputs
from spatialmw.data.law import Law
from spatialmw.data.localities import WHOLE_COUNTIES
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.places import called, plain_name


@dataclass(frozen=True)
class WageLaws:
    law: Law

    @classmethod
    def read(cls, inputs: BorderInputs) -> "WageLaws":
        return cls(Law.read(inputs.state_minimum_wage, inputs.federal_minimum_wage, inputs.local_minimum_wage))

    def yearly(self, states: Collection[str], years: Collection[int], reach: int) -> tuple[pd.DataFrame, list[Note]]:
        """state, year and minimum_wage, for `years` and as many around them as the event study can use."""
        law, last = self.law, max(years)
        law.require_years(states, years)
        notes = [*law.notes, *law.yearly_warnings(states, years)]
        # Leads stop where the law is no longer known: a later rise would be taken for no change.
        while last < max(years) + reach and not law.yearly_warnings(states, [last + 1]):
            last += 1
        if last < max(years) + reach:
            notes.append(
                Note("assumed", f"Leads of the minimum wage stop at {last}, the last year that the lists know.")
            )
        around = range(min(years) - reach - 1, last + 1)
        rows = [(state, year, law.yearly(state, year)) for state in states for year in around]
        wages = pd.DataFrame(rows, columns=["state", "year", "minimum_wage"])
        return wages[wages["minimum_wage"] > 0], notes

    def higher_counties(
        self,
        states: Collection[str],
        years: Collection[int],
        given: Mapping[str, Collection[str]],
        places: Mapping[str, Mapping[str, Collection[str]]],
    ) -> tuple[set[str], list[Note]]:
        """A locality's counties are those `given` for it in its state, or else those of its name in `places`."""
        law = self.law
        if not law.local.lists:
            text = "Local minimums are ignored. To apply them, set inputs.local_minimum_wage."
            return set(), [Note("assumed", text)]
        law.require_localities(given, "localities")
        known = {(state, plain_name(name)): own for state in places for name, own in places[state].items()}
        known |= WHOLE_COUNTIES
        given = {name: [_county(typed, places) for typed in own] for name, own in given.items()}
        counties, placed, unplaced = set[str](), list[str](), list[str]()
        localities = [(state, name) for state, name in law.localities.itertuples(index=False) if state in states]
        for state, name in localities:
            if any(law.yearly(state, year, name) > law.yearly(state, year) for year in years):
                own = [code for code in given.get(name, ()) if code[:2] == state]
                own = own or list(known.get((state, plain_name(name)), ()))
                counties.update(own)
                (placed if own else unplaced).append(name)
        notes = law.yearly_warnings((), years, localities)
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


def _county(typed: str, places: Mapping[str, Mapping[str, Collection[str]]]) -> str:
    """A county's code, from that or from its name."""
    if typed.isdecimal():
        return typed
    names = [(name, code) for own in places.values() for name, codes in own.items() for code in codes]
    fits = called(typed, (name for name, _ in names), (code[:2] for _, code in names))
    if len(found := sorted({code for _, code in compress(names, fits)})) != 1:
        problem = f"could be {list_some(found)}" if found else "is no county in the crosswalks"
        raise InputError(f"localities: '{typed}' {problem}. Write the county's five-digit code.")
    return found[0]
