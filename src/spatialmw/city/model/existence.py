"""When no equilibrium exists, so that the user is told why and not just that a solver gave up."""

from dataclasses import replace

import numpy as np

from spatialmw.city.model.firms import log_unit_cost
from spatialmw.city.model.markets import Markets
from spatialmw.config.solver import Solver
from spatialmw.errors import ConvergenceError, NoEquilibriumError, list_some
from spatialmw.numerics.arrays import Floats, Mask
from spatialmw.numerics.newton import solve_newton
from spatialmw.places import Places

CERTAIN_ODDS = 14.0  # log odds at which under one seeker in a million is left unemployed
SEARCH = Solver(tolerance=1e-7, max_iterations=150)


def close_unstaffed(markets: Markets, places: Places) -> Markets:
    """Shut the workplaces that prohibitive commuting leaves unable to produce, if output can fall."""
    unstaffed = (markets.firms.share > 0) & ~markets.open
    stopped = np.any(unstaffed, axis=0)
    if markets.parameters.substitution > 1:
        stopped &= ~markets.open.any(axis=0)
    if stopped.any() and markets.parameters.scale_elasticity == 0:
        raise NoEquilibriumError(
            f"No equilibrium exists: with commuting shut off, nobody can fill the jobs in {_names(places, stopped)}, "
            "yet scale_elasticity 0 holds output fixed. Use a finite commuting cost or a positive scale_elasticity."
        )
    if stopped.any():
        markets = replace(markets, log_weight=np.where(stopped[markets.pairs.workplace], -np.inf, markets.log_weight))
    if not markets.open.any(axis=1).all():
        raise NoEquilibriumError(
            "No equilibrium exists: with commuting shut off, a whole group has nowhere to work. "
            "Use a finite commuting cost."
        )
    return markets


def require_profitable(markets: Markets, places: Places) -> None:
    """Under constant returns unit cost must stay at the price, and only the mark-up can fall to keep it there."""
    if not np.isinf(markets.parameters.scale_elasticity):
        return
    firms = markets.firms
    bare = np.log(markets.wage / firms.reference_cost)
    overshoot = log_unit_cost(firms.share, bare, markets.parameters.substitution, markets.open)
    if overshoot.max() > 1e-12:
        raise NoEquilibriumError(
            f"No equilibrium exists: in {_names(places, overshoot > 1e-12)}, unit cost would exceed the price by up "
            f"to {np.expm1(overshoot.max()):.2%} even if recruiting were free, and under constant returns "
            "(scale_elasticity .inf) nothing else can adjust. Use a finite scale_elasticity or a smaller shock."
        )


def require_enough_workers(markets: Markets, places: Places, start: Floats) -> None:
    """With output and wages given, a workplace may be unable to attract the workers it needs.

    Let output yield, with a scale elasticity that shrinks towards zero. If some workplace comes to hire
    every one of its seekers and still falls short of its output, there is nothing left to adjust.
    """
    if markets.parameters.scale_elasticity != 0:
        return
    fix = "Use a positive scale_elasticity, such as 1, or a smaller shock."
    strained = np.zeros(len(places), dtype=bool)
    for zeta in 3.0 ** -np.arange(18):
        yielding = replace(markets, parameters=markets.parameters.replace(scale_elasticity=zeta))
        try:
            state, _ = solve_newton(yielding.evaluate, start, SEARCH, "The search")
        except ConvergenceError:
            break
        start = state.unknowns
        strained = np.any((state.markup > 1) & markets.open, axis=0)
        hires_all = np.any(markets.open, axis=0) & np.all((state.log_odds > CERTAIN_ODDS) | ~markets.open, axis=0)
        if hires_all.any():
            shortfall = -np.expm1(-zeta * state.log_unit_cost[hires_all].max())
            raise NoEquilibriumError(
                f"No equilibrium exists: scale_elasticity 0 holds output fixed, but {_names(places, hires_all)} "
                f"would fall {100 * shortfall:.2g}% short of it even by hiring every job seeker. {fix}"
            )
    else:
        return
    if strained.any():
        raise ConvergenceError(
            "No equilibrium was found: scale_elasticity 0 holds output fixed, and firms in "
            f"{_names(places, strained)} run out of workers even when recruiting costs more than the wage. {fix}"
        )


def _names(places: Places, chosen: Mask) -> str:
    return list_some(name for name, wanted in zip(places.names, chosen, strict=True) if wanted)
