"""Wages and benefits by location and group."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.city.readers.benefits import read_replacement_rates, replacement_rate
from spatialmw.city.settings.zone import Inputs, Labor
from spatialmw.city.steps.local_minimums import LocalMinimums
from spatialmw.data.law import Law
from spatialmw.data.table import Table
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats


@dataclass(frozen=True)
class PayRules:
    labor: Labor
    law: Law
    replacement_rates: pd.DataFrame | None
    notes: tuple[Note, ...]

    @classmethod
    def read(cls, inputs: Inputs, labor: Labor) -> "PayRules":
        law = Law.read(inputs.state_minimum_wage, inputs.federal_minimum_wage, inputs.local_minimum_wage)
        law.require_localities(labor.localities, "labor.localities")
        rates, notes = (
            read_replacement_rates(inputs.replacement_rates) if labor.replacement_rate is None else (None, [])
        )
        return cls(labor, law, rates, (*law.notes, *notes))

    def minimums(self, locations: pd.DataFrame, year: int, county_places: Table | None = None) -> LocalMinimums:
        return LocalMinimums(self.law, self.labor.localities, locations, year, county_places)

    def pay(
        self, locations: pd.DataFrame, year: int, measured: Floats | None = None, minimums: LocalMinimums | None = None
    ) -> tuple[Floats, Floats, list[Note]]:
        """Hourly wages and benefits, [group, location]. `measured` replaces the config's mid and high wages."""
        minimums = minimums or self.minimums(locations, year)
        notes, rate = list(minimums.notes), pd.Series(self.labor.replacement_rate, locations["id"], float)
        if self.replacement_rates is not None:
            for postal, members in locations.groupby("postal")["id"]:
                rate[members], missing = replacement_rate(self.replacement_rates, postal, year)
                notes += missing
        assumed = [np.full(len(rate), pay) for _, pay in self.labor.wages or ()]
        wage = np.array([minimums.mean(), *(assumed if measured is None else measured)])
        return wage, wage * rate.to_numpy(), notes
