"""The matching technology, which is all that separation rates affect."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from spatialmw.city.model.allocation import Allocation
from spatialmw.city.model.firms import mean_odds
from spatialmw.city.settings.parameters import Parameters
from spatialmw.config.lodes import GROUPS
from spatialmw.errors import InputError

VACANCY_FILLING_RATE = 1.3


def matching_technology(
    baseline: Allocation, groups: Sequence[str], parameters: Parameters, separation_rates: Mapping[str, float]
) -> pd.DataFrame:
    """group, separation_rate, finding_rate, matching_efficiency, recruiters. Unlisted groups get the parameters' ξ."""
    separation = np.array([separation_rates.get(group, parameters.separation_rate) for group in groups])
    if set(separation_rates) - set(GROUPS) or not (np.isfinite(separation) & (separation > 0)).all():
        raise InputError(f"separation_rates is {separation_rates}. Give rates above zero for low, mid or high.")
    finding, eta = separation * mean_odds(baseline), parameters.matching_elasticity
    return pd.DataFrame(
        {
            "group": groups,
            "separation_rate": separation,
            "finding_rate": finding,
            "matching_efficiency": finding**eta * VACANCY_FILLING_RATE ** (1 - eta),
            "recruiters": parameters.recruiting_cost * VACANCY_FILLING_RATE,
        }
    )
