"""Wages and benefits by location and group."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from spatialmw.city.readers.benefits import read_replacement_rates, replacement_rate
from spatialmw.city.settings.zone import Inputs, Labor
from spatialmw.city.steps.areas import expand_areas
from spatialmw.data.minimum_wage import read_changes, yearly_minimum
from spatialmw.data.table import Table
from spatialmw.errors import InputError, did_you_mean, list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats
from spatialmw.places import id_key


@dataclass(frozen=True)
class PayRules:
    labor: Labor
    federal: Table
    state: Table
    local: Table | None
    replacement_rates: pd.DataFrame | None
    notes: tuple[Note, ...]

    @classmethod
    def read(cls, inputs: Inputs, labor: Labor) -> "PayRules":
        federal, state = (read_changes(inputs.federal_minimum_wage), read_changes(inputs.state_minimum_wage, ["state"]))
        local = read_changes(inputs.local_minimum_wage, ["state", "locality"]) if inputs.local_minimum_wage else None
        rates, notes = (
            read_replacement_rates(inputs.replacement_rates) if labor.replacement_rate is None else (None, [])
        )
        return cls(
            labor, federal, state, local, rates, (*federal.notes, *state.notes, *(local.notes if local else ()), *notes)
        )

    def pay(
        self, locations: pd.DataFrame, year: int, measured: Floats | None = None
    ) -> tuple[Floats, Floats, list[Note]]:
        """Hourly wages and benefits, [group, location]. `measured` replaces the config's mid and high wages."""
        notes: list[Note] = []
        minimum, rate = (
            pd.Series(0.0, locations["id"]),
            pd.Series(self.labor.replacement_rate, locations["id"], float),
        )
        for (state, postal), members in locations.groupby(["state", "postal"])["id"]:
            schedule = self.state.frame[self.state.frame["state"] == state]
            if schedule.empty:
                raise InputError(f"{self.state.path} has no row for state {state}. Add one; a rate of 0 means none.")
            if schedule["date"].max() < date(year, 1, 1):
                text = f"{postal}'s last listed minimum wage, of {schedule['date'].max()}, is carried on to {year}."
                notes.append(Note("assumed", text))
            minimum[members] = yearly_minimum([self.federal.frame, schedule], year)
            if self.replacement_rates is not None:
                rate[members], missing = replacement_rate(self.replacement_rates, postal, year)
                notes += missing
        notes += self._raise_to_local(minimum, locations, year)
        if minimum.min() <= 0:
            raise InputError(f"{self.federal.path} has no rate in force in {year}. Add the changes up to that year.")
        assumed = [np.full(len(minimum), pay) for _, pay in self.labor.wages or ()]
        wage = np.array([minimum, *(assumed if measured is None else measured)])
        return wage, wage * rate.to_numpy(), notes

    def _raise_to_local(self, minimum: pd.Series, locations: pd.DataFrame, year: int) -> list[Note]:
        if self.local is None:
            return [
                Note("assumed", "No city or county has a minimum above its state's (see inputs.local_minimum_wage).")
            ]
        changes = self.local.frame
        for name in set(self.labor.localities) - set(changes["locality"]):
            hint = did_you_mean(name, changes["locality"].unique())
            raise InputError(f"labor.localities: {self.local.path} has no locality '{name}'. Use its spelling.{hint}")
        unplaced = []
        for (state, name), schedule in changes[changes["state"].isin(locations["state"])].groupby(
            ["state", "locality"]
        ):
            in_state = locations[locations["state"] == state]
            named = {id_key(code) for code in expand_areas(self.labor.localities.get(name, ()), in_state)}
            members = in_state.loc[in_state["id"].map(id_key).isin(named), "id"]
            higher = [self.federal.frame, self.state.frame[self.state.frame["state"] == state], schedule]
            rate = yearly_minimum(higher, year)
            minimum[members] = np.maximum(minimum[members], rate)
            if members.empty and rate > yearly_minimum(higher[:2], year):
                unplaced.append(name)
        text = (
            f"{year}: these local minimums exceed their state's but match no location here, and are not applied: "
            f"{list_some(unplaced, 60)}. If one is in the zone, map it in labor.localities."
        )
        return [Note("warning", text, len(unplaced), "localities")] if unplaced else []
