"""Inverting a zone's fundamentals, and checking them against its data."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.city.model.invert import invert
from spatialmw.city.model.matching import matching_technology
from spatialmw.city.model.solve import solve_levels
from spatialmw.city.settings.parameters import Parameters
from spatialmw.city.steps.zone_economy import separation_rates, stored_economy, zone_parameters


def invert_zone(folder: Path, parameters: Parameters) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The fundamentals, and how well the equilibrium that they imply reproduces the data, with its matching."""
    economy = stored_economy(folder)
    parameters, rates = zone_parameters(folder, parameters)[0], separation_rates(folder)
    fundamentals = invert(economy, parameters, rates)
    again = solve_levels(fundamentals).allocations["baseline"]
    observed = economy.observed.on(again.pairs)
    hiring = observed.jobs > 0
    fit = {
        "largest_job_error": float(np.abs(again.jobs[hiring] / observed.jobs[hiring] - 1).max()),
        "misplaced_share": float(np.abs(again.employed - observed.employed).sum() / (2 * observed.jobs.sum())),
        "matching": matching_technology(observed, economy.groups, parameters, rates).to_dict("records"),
    }
    return fundamentals.tidy(), fit
