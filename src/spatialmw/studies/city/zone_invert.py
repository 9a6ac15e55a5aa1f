"""Inverting a zone's fundamentals, and checking them against its data."""

from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.city.invert import invert
from spatialmw.city.solve import solve_levels
from spatialmw.config.city import Parameters
from spatialmw.studies.city.zone_economy import stored_economy, zone_parameters


def invert_zone(folder: Path, parameters: Parameters) -> tuple[pd.DataFrame, dict[str, float]]:
    """The fundamentals, and how well the equilibrium that they imply reproduces the data."""
    economy = stored_economy(folder)
    fundamentals = invert(economy, zone_parameters(folder, parameters)[0])
    again = solve_levels(fundamentals).allocations["baseline"]
    observed = economy.observed.on(again.pairs)
    hiring = observed.jobs > 0
    fit = {
        "largest_job_error": float(np.abs(again.jobs[hiring] / observed.jobs[hiring] - 1).max()),
        "misplaced_share": float(np.abs(again.employed - observed.employed).sum() / (2 * observed.jobs.sum())),
    }
    return fundamentals.tidy(), fit
