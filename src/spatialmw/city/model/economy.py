"""The observed economy: flows, wages, benefits and each workplace's employment probability.

Arrays are [group, location] or [group, pair].
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.city.model.allocation import Allocation
from spatialmw.city.model.pairs import Pairs
from spatialmw.city.model.unemployment import FLOOR, unemployment_on_pairs
from spatialmw.config.lodes import GROUPS
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats, Ints, Mask, divide, log_or, sum_by
from spatialmw.places import Places, refuse_rows, require_columns


@dataclass(frozen=True)
class Earlier:
    """The workers of the years before the baseline's, added up."""

    years: tuple[int, ...]
    pairs: Pairs
    workers: Floats


@dataclass(frozen=True)
class Economy:
    places: Places
    groups: tuple[str, ...]
    observed: Allocation
    notes: tuple[Note, ...] = ()
    earlier: Earlier | None = None


def build_economy(
    flows: pd.DataFrame, locations: pd.DataFrame, labor: pd.DataFrame, earlier: pd.DataFrame | None = None
) -> Economy:
    """The economy that the three tables of a city scenario describe.

    `earlier` has the flows of earlier years, with a year column, for the pooled baseline: see `split_years`.
    """
    require_columns(labor, "labor", ["id", "group", "wage", "unemployed", "benefit"])
    places = Places.from_frame(locations)
    pairs, workers, notes = flows_on_pairs(flows, places)
    present = workers.sum(axis=1) > 0
    if not present.any():
        raise InputError(f"{flows.attrs.get('source', 'flows')} counts no workers who can commute. Add some.")
    wage, benefit, jobless = _labor(labor, places, pairs, workers)
    for group, count in zip(np.array(GROUPS)[~present], jobless[~present].sum(axis=1), strict=True):
        notes.append(Note("dropped", f"The {group} group has no jobs and is left out.", count, "unemployed"))
    groups = tuple(group for group, kept in zip(GROUPS, present, strict=True) if kept)
    workers, wage, benefit, jobless = workers[present], wage[present], benefit[present], jobless[present]

    jobs = pairs.by_workplace(workers)
    searching = np.zeros_like(jobs)
    for s, group in enumerate(groups):
        if jobless[s].sum() == 0:
            raise InputError(
                f"{labor.attrs.get('source', 'labor')}: nobody in the {group} group is unemployed, and the "
                "model needs some. Give the count of unemployed residents."
            )
        solved = unemployment_on_pairs(pairs, workers[s], jobless[s])
        searching[s] = solved.unemployed
        if solved.misfit:
            text = (
                f"No positive unemployment by workplace reproduces the {group} group's unemployment by "
                f"residence. The closest fit keeps the total, places {solved.misfit:.1%} of the unemployed in "
                f"another residence, and holds {solved.at_floor} workplaces at {FLOOR:.0%} of the group's rate."
            )
            notes.append(Note("imputed", text, solved.misfit * jobless[s].sum(), "unemployed"))
        if solved.undetermined:
            text = (
                f"The {group} group's flows do not pin down unemployment in every workplace. Of the equally "
                "good solutions, the one nearest to equal rates is used."
            )
            notes.append(Note("imputed", text, solved.undetermined, "workplaces"))
        if idle := [name for name, count in zip(places.names, jobs[s], strict=True) if count == 0]:
            text = f"No {group}-wage jobs in {list_some(idle)}; there are none after a shock either."
            notes.append(Note("assumed", text, len(idle), "locations"))

    seekers = workers * pairs.at_workplace(1 + divide(searching, jobs))
    log_odds = log_or(divide(jobs, searching), 0.0)
    history = None if earlier is None or earlier.empty else _earlier(earlier, places, present)
    return Economy(places, groups, Allocation(pairs, seekers, log_odds, wage, benefit), tuple(notes), history)


def _earlier(flows: pd.DataFrame, places: Places, present: Mask) -> Earlier:
    require_columns(flows, "earlier", ["year"])
    years = {int(year): flows_on_pairs(own, places) for year, own in flows.groupby("year")}
    cells = np.concatenate([pairs.residence * len(places) + pairs.workplace for pairs, _, _ in years.values()])
    cells, pair = np.unique(cells, return_inverse=True)
    workers = sum_by(np.hstack([workers[present] for _, workers, _ in years.values()]), pair, len(cells))
    return Earlier(tuple(years), Pairs.between(places, *np.divmod(cells, len(places))), workers)


def group_positions(frame: pd.DataFrame, table: str) -> Ints:
    codes, distinct = pd.factorize(frame["group"], use_na_sentinel=False)
    found = pd.Index(GROUPS).get_indexer([str(name).strip().lower() for name in distinct])[codes]
    refuse_rows(frame, table, found < 0, "group '{group}' is unknown. Use low, mid or high.")
    return np.asarray(found, dtype=np.int64)


def flows_on_pairs(flows: pd.DataFrame, places: Places) -> tuple[Pairs, Floats, list[Note]]:
    require_columns(flows, "flows", ["residence", "workplace", "group", "workers"])
    count = flows["workers"].to_numpy(float)
    valid = np.isfinite(count) & (count >= 0)
    refuse_rows(flows, "flows", ~valid, "workers is {workers}. Correct it to zero or more.")
    group = group_positions(flows, "flows")
    cell = places.positions(flows, "flows", "residence") * len(places)
    cell += places.positions(flows, "flows", "workplace")
    # Asking for the index brings a merge sort, which is quicker on flows that come nearly in order.
    cells, _, pair = np.unique(cell, return_index=True, return_inverse=True)
    slot = group * len(cells) + pair
    if np.bincount(slot).max(initial=0) > 1:
        again = "{residence} to {workplace}, group {group}, appears twice. Keep one year, and add up the rest."
        refuse_rows(flows, "flows", pd.Index(slot).duplicated(), again)

    workers = np.bincount(slot, count, len(GROUPS) * len(cells)).reshape(len(GROUPS), -1)
    cells, workers = cells[workers.any(axis=0)], workers.compress(workers.any(axis=0), axis=1)
    pairs = Pairs.between(places, *np.divmod(cells, len(places)))
    possible = np.isfinite(pairs.cost)
    notes = []
    if not possible.all():
        text = f"{(~possible).sum():,} pairs so far apart that the round trip would take the whole working day."
        notes.append(Note("dropped", text, float(workers[:, ~possible].sum()), "jobs"))
    return pairs.keep(possible), workers.compress(possible, axis=1), notes


def _labor(labor: pd.DataFrame, places: Places, pairs: Pairs, workers: Floats) -> tuple[Floats, Floats, Floats]:
    """Wages, benefits and unemployed residents. A value may be missing where nobody would receive it."""
    group, place = group_positions(labor, "labor"), places.positions(labor, "labor", "id")
    repeated = pd.Index(place * len(GROUPS) + group).duplicated()
    refuse_rows(labor, "labor", repeated, "id {id}, group {group}, appears twice. Keep one row for each.")
    has_jobs, has_residents = pairs.by_workplace(workers) > 0, pairs.by_residence(workers) > 0
    unlisted = has_jobs | has_residents
    unlisted[group, place] = False
    if unlisted.any():
        s, i = np.argwhere(unlisted)[0]
        raise InputError(
            f"{labor.attrs.get('source', 'labor')} has no row for id {places.ids[i]}, group {GROUPS[s]}, "
            "which has workers. Add one."
        )

    wage, benefit, jobless = (labor[name].to_numpy(float) for name in ("wage", "benefit", "unemployed"))
    hiring, housing = has_jobs[group, place], has_residents[group, place]
    paid = np.isfinite(wage) & (wage > 0)
    refuse_rows(labor, "labor", hiring & ~paid, "wage is missing or zero, yet there are jobs. Give hourly pay.")
    for name, values in (("benefit", benefit), ("unemployed", jobless)):
        bad = (housing & np.isnan(values)) | np.isinf(values) | (values < 0)
        refuse_rows(labor, "labor", bad, f"{name} is missing or negative. Give a number, zero or more.")
    best_wage = np.array([wage[hiring & (group == s)].max(initial=0) for s in range(len(GROUPS))])
    too_high = "benefit {benefit} is above every wage of its group. Give it per hour, like the wage."
    refuse_rows(labor, "labor", housing & (benefit > best_wage[group]), too_high)

    def spread(values: Floats, unused: float) -> Floats:
        table = np.full(has_jobs.shape, unused)
        table[group, place] = np.where(np.isnan(values), unused, values)
        return table

    return spread(np.where(paid, wage, np.nan), 1.0), spread(benefit, 0.0), spread(jobless, 0.0)
