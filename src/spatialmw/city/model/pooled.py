"""Several years' flows added up, and scaled to the last year's residents and jobs.

One year's small flows are mostly noise, and the model's fit ignores lasting ties between places. Pooling keeps
the ties and averages the noise.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from spatialmw.city.model.allocation import Allocation
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.invert import scale_pairs
from spatialmw.city.model.pairs import BYTES_PER_PAIR, MOST_LOCATIONS, Pairs
from spatialmw.city.settings.parameters import POOLED_YEARS
from spatialmw.errors import InputError
from spatialmw.limits import require_locations
from spatialmw.numerics.arrays import log_or
from spatialmw.places import refuse_rows, require_columns


def split_years(flows: pd.DataFrame, years: int = POOLED_YEARS) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows of the last year, and those of the others among the table's latest `years`."""
    require_columns(flows, "flows", ["year"])
    if years < 1:
        raise InputError(f"years is {years}. Give one or more.")
    refuse_rows(flows, "flows", flows["year"].isna().to_numpy(), "year is missing. Fill it in.")
    latest = sorted(flows["year"].unique())[-years:]
    return flows[flows["year"].isin(latest[-1:])], flows[flows["year"].isin(latest[:-1])]


def pool_flows(economy: Economy) -> Allocation:
    if economy.earlier is None:
        raise InputError(
            "`baseline: pooled` needs flows of two years or more. Add earlier years to the flows, with a `year` column."
        )
    require_locations("`baseline: pooled`", len(economy.places), MOST_LOCATIONS, BYTES_PER_PAIR / 4)
    observed, earlier = economy.observed, economy.earlier
    total = observed.pairs.matrix(observed.employed) + earlier.pairs.matrix(earlier.workers)
    # A place that has since lost all of a group's residents or jobs keeps none of its flows.
    total *= (observed.pairs.by_residence(observed.seekers) > 0)[:, :, None] & (observed.jobs > 0)[:, None]
    start = observed.on(pairs := Pairs.between(economy.places, *np.nonzero(total.any(axis=0))))
    kernel = log_or(total[:, pairs.residence, pairs.workplace], -np.inf)
    homes, workplaces = pairs.by_residence(start.seekers), pairs.by_workplace(start.seekers)
    for s, group in enumerate(economy.groups):
        row, column = scale_pairs(pairs, kernel[s], homes[s], workplaces[s], f"Pooling the {group} group's flows")
        kernel[s] += row[pairs.residence] + column[pairs.workplace]
    return replace(start, seekers=np.exp(kernel))
