"""A productivity shock to each location, or each zone, in turn: every one a full equilibrium."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy import sparse

from spatialmw.commuting.model.economy import Economy
from spatialmw.commuting.model.existence import checked, uniqueness_warnings
from spatialmw.commuting.model.markets import Markets
from spatialmw.commuting.model.solve import clear
from spatialmw.commuting.settings import Parameters
from spatialmw.config.solver import Solver
from spatialmw.errors import InputError
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats, Ints
from spatialmw.numerics.chord import BLOCK, Chord
from spatialmw.numerics.threads import map_in_threads

TOLERANCE = 1e-8
FEWEST_BATCHED = 0.02  # shocks per location, below which factorising the Jacobian costs more than it saves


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
    zones: Sequence[str | None] | None = None,
    solver: Solver | None = None,
) -> Sweep:
    """`zones` labels each location. Those with one label are shocked together, and those with None never."""
    solver, size = solver or Solver(tolerance=TOLERANCE), len(economy.places)
    zone, labels = pd.factorize(np.array(economy.places.ids if zones is None else zones, dtype=object))
    if len(zone) != size or not len(labels):
        raise InputError(f"zones needs a label, or None, for each of the {size:,} locations, and at least one label.")
    if not -100 < percent < np.inf or percent == 0:
        raise InputError("The sweep's percent must be finite, above -100 and not zero.")
    step, shocked = np.log1p(percent / 100), np.flatnonzero(zone >= 0)
    members = sparse.csc_array((np.ones(len(shocked)), (shocked, zone[shocked])), shape=(size, len(labels)))
    markets = checked(Markets.observed(economy, parameters), economy.places)
    rough = markets.in_single_precision()
    chord = Chord(rough.derivative, 2 * size) if len(labels) >= FEWEST_BATCHED * size else None

    def residual(shocks: Floats, unknowns: Floats, cases: Ints) -> Floats:
        precise = markets if unknowns.dtype == float else rough
        return replace(precise, log_productivity=shocks.take(cases, axis=1).astype(unknowns.dtype)).residual(unknowns)

    employment = np.empty((len(labels), size))

    def solve_block(first: int) -> pd.DataFrame:
        inside = members[:, first : first + BLOCK].toarray(order="C")
        shocks, count = step * inside, inside.shape[1]
        unknowns, steps, errors = np.zeros((2 * size, count)), np.zeros(count, dtype=np.int64), np.full(count, np.inf)
        if chord is not None:
            unknowns, steps, errors = chord.solve(partial(residual, shocks), count, solver.tolerance)
        for case in np.flatnonzero(~(errors <= solver.tolerance)):
            alone = replace(markets, log_productivity=shocks[:, [case]])
            unknowns[:, [case]], record = clear(
                alone, np.zeros(2 * size), solver, f"The shock to {labels[first + case]}"
            )
            steps[case], errors[case] = record.iterations, record.residual
        new = markets.allocate(unknowns)
        employment[first : first + BLOCK] = np.log(new.jobs / markets.jobs).T
        jobs, residents, pay = (
            np.log((inside * after).sum(axis=0) / (before @ inside)) / step
            for before, after in (
                (economy.jobs, new.jobs),
                (economy.residents, new.residents),
                (economy.wage_bill, new.wage_bill),
            )
        )
        columns = {"employment": jobs, "residents": residents, "wage": pay - jobs}
        welfare = np.exp(new.log_choice / parameters.epsilon)
        return pd.DataFrame(columns | {"welfare": welfare, "iterations": steps, "residual": errors})

    own = map_in_threads(solve_block, range(0, len(labels), BLOCK))
    table = pd.concat(own).set_axis(pd.Index(labels, name="id")).reset_index()
    return Sweep(percent, employment, table, tuple(uniqueness_warnings(parameters)))
