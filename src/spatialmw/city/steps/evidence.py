"""What the CPS and a border regression say about a scenario's bite."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.city.model.bite import LowWageWorkers, low_wage_workers
from spatialmw.city.model.economy import Economy
from spatialmw.city.settings.policy import Evidence
from spatialmw.data.results import load_tables
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats, Mask


@dataclass(frozen=True)
class SurveyBite:
    economy: Economy
    states: pd.Series  # of each location
    workers: LowWageWorkers
    notes: tuple[Note, ...]

    @classmethod
    def read(cls, economy: Economy, evidence: Evidence, stored: Path | None = None) -> "SurveyBite":
        """The low group's share of each state's jobs is that in the zone's flows."""
        if evidence.year is None:
            raise InputError("evidence.cps needs the year of the flows and their minimum wages. Set evidence.year.")
        if odd := [code for code in economy.places.ids if not (len(code) >= 5 and code[:5].isdecimal())]:
            raise InputError(f"evidence.cps finds a state from a Census id, and '{odd[0]}' is none. Use FIPS codes.")
        states, jobs = pd.Series(economy.places.ids).str[:2], economy.observed.jobs
        sums = pd.DataFrame({"low": jobs[0], "all": jobs.sum(axis=0)}).groupby(states).sum().query("low > 0")
        if stored:
            tables, notes = load_tables(stored)
            survey = tables["records"]
        else:
            from spatialmw.city.readers.bite_survey import read_bite_survey

            survey, notes = read_bite_survey(evidence.cps, sums.index)
        survey.attrs["source"] = list_some(source.path for source in evidence.cps)
        low = low_wage_workers(survey, (sums["low"] / sums["all"]).to_dict(), evidence.year, evidence.wage_growth)
        return cls(economy, states, low, (*notes, *low.notes))

    def by_location(self, rising: Mask, new: Floats | float) -> Floats:
        return self.workers.bite(self.states[rising].tolist(), self.economy.observed.wage[0, rising], new)

    def overall(self, rise: Floats) -> float:
        """The one bite that adds as much to the wage bill as each location's own. `rise` is new over old."""
        observed, rising = self.economy.observed, rise > 1
        bites = self.by_location(rising, (observed.wage[0] * rise)[rising])
        return float(np.average(bites, weights=(observed.jobs[0] * observed.wage[0] * (rise - 1))[rising]))
