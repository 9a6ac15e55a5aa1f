"""One equilibrium, in changes from the data or in levels from fundamentals."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse

from spatialmw.commuting.model.counterfactual import Counterfactual
from spatialmw.commuting.model.economy import Economy
from spatialmw.commuting.model.existence import checked, uniqueness_warnings
from spatialmw.commuting.model.invert import Fundamentals
from spatialmw.commuting.model.markets import Markets
from spatialmw.commuting.model.shocks import apply_shocks
from spatialmw.commuting.model.trade import trade_kernel
from spatialmw.commuting.settings import Parameters, Shock
from spatialmw.config.solver import Solver
from spatialmw.notes import Note
from spatialmw.numerics.anderson import solve_fixed_point
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.convergence import Convergence


@dataclass(frozen=True)
class Equilibrium:
    flows: pd.DataFrame
    locations: pd.DataFrame
    welfare: float  # up to a constant that no fundamental moves
    convergence: Convergence

    def tidy(self) -> pd.DataFrame:
        return self.locations.copy()


def solve_changes(
    economy: Economy, parameters: Parameters, shocks: Sequence[Shock] = (), solver: Solver | None = None
) -> Counterfactual:
    markets, amenity = apply_shocks(Markets.observed(economy, parameters), economy.places, shocks)
    markets = checked(markets, economy.places)
    unknowns, record = clear(markets, np.zeros(2 * len(economy.places)), solver or Solver(), "The counterfactual")
    allocation = markets.allocate(unknowns)
    prices = markets.price(unknowns, allocation)
    record = replace(record, residual=float(np.abs(prices.residual).max()))
    notes = uniqueness_warnings(parameters)
    if (regions := markets.regions.shape[0]) > 1:
        text = "No trade or commuting links some regions. Each keeps its wage bill, so compare only real changes."
        notes.append(Note("warning", text, regions, "regions"))
    if parameters.housing_elasticity > 0:
        notes.append(Note("assumed", "Building costs move with the total wage bill. Welfare depends on that choice."))
    return Counterfactual(economy, markets, amenity, unknowns, allocation, prices, record, tuple(notes))


def solve_levels(fundamentals: Fundamentals, solver: Solver | None = None) -> Equilibrium:
    """The equilibrium that the fundamentals imply, found from equal wages and without the data."""
    places, parameters, weights = fundamentals.places, fundamentals.parameters, fundamentals.commuting_weights()
    ones = np.ones((len(places), 1))
    markets = Markets(
        parameters,
        weights,
        trade_kernel(places, parameters),
        np.log(fundamentals.productivity)[:, None],
        fundamentals.workers,
        wage=ones,
        jobs=ones,
        spending=places.land[:, None],
        deficit=np.zeros_like(ones),
        regions=sparse.csr_array(ones.T),
        wage_bill=fundamentals.wage_bill / len(places) * ones,
    )
    markets, solver = checked(markets, places), solver or Solver()
    start = np.repeat([np.log(fundamentals.wage_bill / fundamentals.workers), 0.0], len(places))
    unknowns, record = clear(markets, start, solver, "The equilibrium")
    if fundamentals.deficit.any():  # from equal wages, a surplus can exceed a location's income
        markets = replace(markets, deficit=fundamentals.deficit[:, None])
        unknowns, record = clear(markets, unknowns[:, 0], solver, "The equilibrium")
    allocation, (wage, cost) = markets.allocate(unknowns), np.split(np.exp(unknowns[:, 0]), 2)
    pairs, ids = weights.tocoo(), np.array(places.ids)
    workers = pairs.data * (wage[pairs.col] / cost[pairs.row]) ** parameters.epsilon / np.exp(allocation.log_choice)
    columns = {"id": ids, "wage": wage, "employment": allocation.jobs[:, 0], "residents": allocation.residents[:, 0]}
    return Equilibrium(
        pd.DataFrame({"residence": ids[pairs.row], "workplace": ids[pairs.col], "workers": workers}),
        pd.DataFrame(columns | {"cost_of_living": cost}),
        float(np.exp(allocation.log_choice[0] / parameters.epsilon)),
        record,
    )


def clear(markets: Markets, start: Floats, solver: Solver, what: str) -> tuple[Floats, Convergence]:
    """Log wages and log costs of living, as one column."""
    epsilon, sigma = markets.parameters.epsilon, markets.parameters.sigma
    # A small location's own slopes: of its excess sales to its wage, and of its rent to both unknowns.
    stays = markets.commuting.diagonal() / markets.commuting.sum(axis=1)
    pass_through, crowding = markets.congestion * (1 + epsilon) * stays, 1 + markets.congestion * epsilon
    # The solver tests the size of the move, which this factor keeps above every equation's error.
    gain = max(sigma, crowding + pass_through.max())

    def update(unknowns: Floats) -> Floats:
        goods, living = np.split(markets.residual(unknowns[:, None])[:, 0], 2)
        return unknowns + gain * np.concatenate([goods / sigma, (living + pass_through * goods / sigma) / crowding])

    if uniqueness_warnings(markets.parameters):
        what += ", whose parameters fail the condition for a unique equilibrium,"
    unknowns, record = solve_fixed_point(update, start, solver, what, damping=1 / gain)
    return unknowns[:, None], record
