"""Counterfactuals in changes from a baseline, and in levels from fundamentals."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from spatialmw.city.model.counterfactual import Counterfactual
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.existence import close_unstaffed, require_enough_workers, require_profitable
from spatialmw.city.model.firms import Firms
from spatialmw.city.model.invert import Fundamentals, fit_flows, required_epsilon
from spatialmw.city.model.markets import Markets, MarketState
from spatialmw.city.model.pooled import pool_flows
from spatialmw.city.model.shocks import Policy, combine_shocks
from spatialmw.city.settings.parameters import Baseline as Baseline
from spatialmw.city.settings.parameters import Parameters, Shock
from spatialmw.config.solver import Solver
from spatialmw.errors import ConvergenceError, InputError
from spatialmw.numerics.arrays import Floats, log_or
from spatialmw.numerics.newton import solve_newton
from spatialmw.places import Places

WARM_ITERATIONS = 12


def solve_changes(
    economy: Economy,
    parameters: Parameters,
    shocks: Sequence[Shock] = (),
    *,
    baseline: Baseline = "observed",
    solver: Solver | None = None,
    bite: Floats | None = None,
) -> Counterfactual:
    """The equilibrium after `shocks`, from the observed flows, the model's fit to them, or several years pooled.

    `bite`, by workplace, replaces the parameters' single one.
    """
    before = baseline_state(economy, parameters, baseline)
    return solve_from(before, economy.places, economy.groups, shocks, solver or Solver(), bite)


def solve_levels(
    fundamentals: Fundamentals, shocks: Sequence[Shock] = (), *, solver: Solver | None = None
) -> Counterfactual:
    """The equilibria without and with `shocks`, found from the fundamentals alone."""
    solver, markets = solver or Solver(), fundamentals.markets()
    log_odds = np.full(markets.wage.size, np.log(15.0))
    log_rent = np.zeros(markets.pairs.locations)
    for _ in range(3):
        # Amenities span many orders of magnitude; a few rent updates bring seekers to every location.
        error = markets.evaluate(np.concatenate([log_odds, log_rent])).rent_error
        log_rent = log_rent - error / (1 + markets.epsilon * markets.parameters.housing_share)
    start = np.concatenate([log_odds, log_rent])
    before, _ = solve_newton(markets.evaluate, start, solver, "The equilibrium in levels")
    return solve_from(before, fundamentals.places, fundamentals.groups, shocks, solver)


def baseline_state(economy: Economy, parameters: Parameters, baseline: Baseline) -> MarketState:
    """Markets whose pair weights and cost shares make the baseline an exact equilibrium."""
    epsilon = required_epsilon(parameters)
    if baseline == "observed":
        start = economy.observed
    elif baseline == "fitted":
        start = fit_flows(economy, epsilon)[0]
    elif baseline == "pooled":
        start = pool_flows(economy)
    else:
        raise InputError(f"baseline is {baseline!r}. Use 'observed', 'fitted' or 'pooled'.")
    markets = Markets(
        pairs=start.pairs,
        log_weight=log_or(start.seekers, -np.inf) - epsilon * start.log_net_income,
        total_seekers=start.seekers.sum(axis=1),
        wage=start.wage,
        benefit=start.benefit,
        # Land is measured in the units that make every baseline rent one.
        land=np.where(start.residents_income > 0, start.residents_income, 1.0),
        firms=Firms.calibrated_to(start, parameters),
        epsilon=epsilon,
        parameters=parameters,
    )
    return markets.evaluate(np.concatenate([start.log_odds.ravel(), np.zeros(start.pairs.locations)]))


def solve_from(
    before: MarketState,
    places: Places,
    groups: tuple[str, ...],
    shocks: Sequence[Shock],
    solver: Solver,
    bite: Floats | None = None,
    near: Counterfactual | None = None,
) -> Counterfactual:
    """`near` is the answer to a similar question, from which a few steps usually reach this one's."""
    policy = combine_shocks(shocks, before.markets, places, groups, bite)
    shocked = close_unstaffed(policy.applied_to(before.markets), places)
    require_profitable(shocked, places)
    if near:
        brief = solver.model_copy(update={"max_iterations": min(solver.max_iterations, WARM_ITERATIONS)})
        with suppress(ConvergenceError):
            found = solve_newton(shocked.evaluate, _guess(before, policy, near), brief, "The counterfactual")
            return Counterfactual(places, groups, policy, before, *found).sound()
    try:
        after, record = solve_newton(shocked.evaluate, before.unknowns, solver, "The counterfactual")
    except ConvergenceError:
        require_enough_workers(shocked, places, before.unknowns)
        raise
    return Counterfactual(places, groups, policy, before, after, record)


def _guess(before: MarketState, policy: Policy, near: Counterfactual) -> Floats:
    """The moves of `near`, scaled to the change in wages here. They grow less than in proportion to it."""
    ours, theirs = (np.abs(np.log(own.wage / before.markets.wage)).sum() for own in (policy, near.policy))
    return before.unknowns + (min(ours / theirs, 9) ** 0.6 if theirs else 1) * (
        near.after.unknowns - near.before.unknowns
    )
