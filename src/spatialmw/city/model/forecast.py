"""A later year's flows, foretold from a base and the later jobs and residents.

Whatever happens to wages, amenities and rents multiplies a flow by one factor for its residence and one for its
workplace. Given the later totals, the model's forecast is therefore the base, scaled to them. Job chances are left
out: they enter a flow otherwise only through the cost of commuting, and move it little.
"""

import numpy as np
import pandas as pd

from spatialmw.city.model.economy import flows_on_pairs, group_positions
from spatialmw.city.model.gravity import fit_gravity
from spatialmw.city.model.invert import scale_pairs
from spatialmw.city.model.pairs import Pairs
from spatialmw.city.model.pooled import split_years
from spatialmw.city.settings.parameters import POOLED_YEARS, Baseline
from spatialmw.config.lodes import GROUPS
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats
from spatialmw.places import Places, refuse_rows, require_columns

# Workers put on every empty pair, so that totals beyond the reach of the base's flows can still be met.
TRACE = 1e-6


def forecast_flows(
    flows: pd.DataFrame,
    locations: pd.DataFrame,
    later: pd.DataFrame,
    baseline: Baseline = "observed",
    *,
    years: int = POOLED_YEARS,
) -> pd.DataFrame:
    """residence, workplace, group, observed, baseline, forecast, for every pair between which one can commute.

    `flows` has a year column and ends in the base year, whose flows are `observed`. `later` has id, group, jobs and
    (employed) residents; groups that it lacks are left out. The change foretold is forecast less baseline.
    """
    if baseline not in ("observed", "fitted", "pooled"):
        raise InputError(f"baseline is {baseline!r}. Use 'observed', 'fitted' or 'pooled'.")
    places = Places.from_frame(locations)
    pairs, ids = Pairs.feasible(places, "A forecast of flows"), np.array(places.ids)

    def spread(frame: pd.DataFrame) -> Floats:
        own, workers, _ = flows_on_pairs(frame, places)
        return own.matrix(workers)[:, pairs.residence, pairs.workplace]

    last, earlier = split_years(flows, years)
    residents, jobs = _totals(later, places)
    observed = base = spread(last)
    if baseline == "pooled":
        if earlier.empty:
            raise InputError("A pooled forecast needs flows of two years or more. Add earlier years.")
        base = observed + sum(spread(own) for _, own in earlier.groupby("year"))
    log_kernel = np.log(base + TRACE)
    if baseline == "fitted":
        log_kernel = np.broadcast_to(-np.log1p(pairs.cost), base.shape)
        square = pairs.matrix(observed), pairs.matrix(log_kernel), pairs.matrix(np.ones(base.shape)) > 0
        log_kernel = fit_gravity(*square).slope * log_kernel

    def scaled(s: int, homes: Floats, workplaces: Floats) -> Floats:
        row, column = scale_pairs(pairs, log_kernel[s], homes[s], workplaces[s], f"The forecast of {GROUPS[s]} flows")
        return np.exp(log_kernel[s] + row[pairs.residence] + column[pairs.workplace])

    frames, totals = [], (pairs.by_residence(observed), pairs.by_workplace(observed))
    for s in np.flatnonzero(jobs.any(axis=1)).tolist():
        if not observed[s].any():
            raise InputError(f"flows has no {GROUPS[s]}-wage workers in its last year. Leave that group out of later.")
        keys = {"residence": ids[pairs.residence], "workplace": ids[pairs.workplace], "group": GROUPS[s]}
        start = observed[s] if baseline == "observed" else scaled(s, *totals)
        values = {"observed": observed[s], "baseline": start, "forecast": scaled(s, residents, jobs)}
        frames.append(pd.DataFrame(keys | values))
    return pd.concat(frames, ignore_index=True)


def _totals(later: pd.DataFrame, places: Places) -> Floats:
    """Residents and jobs, [group, location]."""
    require_columns(later, "later", ["id", "group", "jobs", "residents"])
    counts, totals = later[["residents", "jobs"]].to_numpy(float).T, np.zeros((2, len(GROUPS), len(places)))
    valid = (np.isfinite(counts) & (counts >= 0)).all(axis=0)
    refuse_rows(later, "later", ~valid, "jobs or residents is missing or negative. Give zero or more.")
    group, place = group_positions(later, "later"), places.positions(later, "later", "id")
    repeated = pd.Index(place * len(GROUPS) + group).duplicated()
    refuse_rows(later, "later", repeated, "id {id}, group {group}, appears twice. Keep one year.")
    totals[:, group, place] = counts
    residents, jobs = totals.sum(axis=2)
    if not (jobs.any() and np.allclose(residents, jobs, rtol=1e-12)):
        raise InputError("later: a group's jobs and residents must have one total, above zero. Close the zone.")
    return totals
