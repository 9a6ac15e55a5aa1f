"""A productivity shock to each location, or each zone, in turn: every one a full equilibrium."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from spatialmw.commuting.model.economy import Economy
from spatialmw.commuting.model.existence import checked, uniqueness_warnings
from spatialmw.commuting.model.markets import Allocation, Markets
from spatialmw.commuting.model.neighbourhoods import Neighbourhoods
from spatialmw.commuting.model.solve import clear
from spatialmw.commuting.model.starts import Starts
from spatialmw.commuting.model.trade import NearbyMarket
from spatialmw.commuting.settings import Parameters
from spatialmw.config.solver import Solver
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats, Ints
from spatialmw.numerics.chord import BLOCK, Chord, iterate
from spatialmw.numerics.threads import map_in_threads
from spatialmw.places import Places

TOLERANCE = 1e-8
FEWEST_BATCHED = 0.02  # shocks per location, below which factorising the Jacobian costs more than it saves
FEWEST_GROUPED = 600  # locations, below which the whole Jacobian costs less than the neighbourhoods'


@dataclass(frozen=True)
class Sweep:
    percent: float
    employment: Floats  # log changes, [shock, location]
    _own: pd.DataFrame
    notes: tuple[Note, ...]

    def tidy(self) -> pd.DataFrame:
        """For each shock: the elasticities, in logs, of what was shocked, national welfare, and the solver's record."""
        return self._own.copy()


def sweep(
    economy: Economy,
    parameters: Parameters,
    percent: float = 5.0,
    zones: Sequence[str | None] | Mapping[str, str | None] | None = None,
    solver: Solver | None = None,
) -> Sweep:
    """Locations with one label in `zones` are shocked together, and those with none never.

    The labels are in the locations' order, or by id in a mapping or a Series.
    """
    solver, size = solver or Solver(tolerance=TOLERANCE), len(economy.places)
    zone, labels = pd.factorize(np.array(_in_order(zones, economy.places), dtype=object))
    if len(zone) != size or not len(labels):
        raise InputError(f"zones needs a label, or None, for each of the {size:,} locations, and at least one label.")
    if not -100 < percent < np.inf or percent == 0:
        raise InputError("The sweep's percent must be finite, above -100 and not zero.")
    step, shocked = np.log1p(percent / 100), np.flatnonzero(zone >= 0)
    members = sparse.csc_array((np.ones(len(shocked)), (shocked, zone[shocked])), shape=(size, len(labels)))
    markets = checked(Markets.observed(economy, parameters), economy.places)
    steering: Neighbourhoods | Chord | None = None
    goods = NearbyMarket(markets.trade, markets.spending, markets.wage_bill, solver.tolerance / 2)
    starts: Starts | None = None
    if len(labels) >= FEWEST_BATCHED * size:
        # Shares that were given may owe nothing to the map.
        if size >= FEWEST_GROUPED and economy.supply is not None and markets.regions.shape[0] == 1:
            steering = Neighbourhoods(markets, economy.places, step * members)
            starts = Starts(steering.views)
        else:
            steering = Chord(markets.in_single_precision().derivative, 2 * size)
    employment, observed = np.empty((len(labels), size)), np.array([economy.jobs, economy.residents, economy.wage_bill])

    def solve_block(block: Ints) -> pd.DataFrame:
        inside, count = members[:, block], len(block)
        shocks, before = (step * inside).toarray(order="C"), observed @ inside
        after, log_choice = np.empty((3, count)), np.empty(count)

        def keep(cases: Ints, new: Allocation) -> None:
            """What the sweep reports of each shock's latest allocation."""
            place, case = inside[:, cases].nonzero()
            residents = new.living_in(place)[np.arange(len(place)), case]
            own = new.jobs[place, case], residents, new.wage_bill[place, case]
            after[:, cases] = [np.bincount(case, values) for values in own]
            employment[block[cases]], log_choice[cases] = new.jobs.T, new.log_choice

        def residual(unknowns: Floats, cases: Ints) -> Floats:
            chosen = shocks if len(cases) == count else shocks.take(cases, axis=1)
            allocation = markets.allocate(unknowns)
            keep(cases, allocation)
            return replace(markets, log_productivity=chosen).price(unknowns, allocation, goods).residual

        steps, errors = np.zeros(count, dtype=np.int64), np.full(count, np.inf)
        points = starts.guess(block) if starts else np.zeros((2 * size, count))
        if steering:
            points, steps, errors = iterate(residual, steering.step, points, solver.tolerance)
        for case in np.flatnonzero(~(errors <= solver.tolerance)):
            alone = replace(markets, log_productivity=shocks[:, [case]])
            unknowns, record = clear(alone, np.zeros(2 * size), solver, f"The shock to {labels[block[case]]}")
            keep(np.array([case]), markets.allocate(unknowns))
            points[:, case], steps[case], errors[case] = unknowns[:, 0], record.iterations, record.residual
        if starts:
            starts.learn(block, points)
        jobs, residents, pay = np.log(after / before) / step
        columns = {"employment": jobs, "residents": residents, "wage": pay - jobs}
        welfare = np.exp(log_choice / parameters.epsilon)
        return pd.DataFrame(columns | {"welfare": welfare, "iterations": steps, "residual": errors}, block)

    own = []
    for wave in filter(len, starts.waves if starts else [np.arange(len(labels))]):
        own += map_in_threads(solve_block, np.split(wave, range(BLOCK, len(wave), BLOCK)))
    np.log(np.divide(employment, economy.jobs, out=employment), out=employment)
    table = pd.concat(own).sort_index().set_axis(pd.Index(labels, name="id")).reset_index()
    return Sweep(percent, employment, table, tuple(uniqueness_warnings(parameters)))


def _in_order(zones: Any, places: Places) -> Any:
    """A Series whose index names no location is a plain sequence."""
    named = isinstance(zones, pd.Series) and any(isinstance(key, str) and places.find(key) >= 0 for key in zones.index)
    if not (named or isinstance(zones, Mapping)):
        return places.ids if zones is None else zones
    if unknown := [repr(code) for code, _ in zones.items() if places.find(str(code)) < 0]:
        raise InputError(f"zones has ids that no location has: {list_some(unknown)}. Correct them, or leave them out.")
    labels = {places.find(str(code)): label for code, label in zones.items()}
    if len(labels) < len(zones):
        raise InputError("zones lists a location twice. Give each one label.")
    return [labels.get(place) for place in range(len(places))]
