"""The paper's two experiments: a path of ever higher trade costs, and a region's rise traced to its technology."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.polynomial import chebyshev

from spatialmw.config.solver import Solver
from spatialmw.errors import InputError
from spatialmw.numerics.anderson import solve_fixed_point
from spatialmw.numerics.arrays import Floats
from spatialmw.skills.model.counterfactual import Counterfactual, solve_changes
from spatialmw.skills.model.invert import Inversion
from spatialmw.skills.model.solve import Equilibrium, solve_levels, tighter
from spatialmw.skills.model.trade import Trade
from spatialmw.skills.settings import Scale, Shock


@dataclass(frozen=True)
class TradePath:
    times: Floats
    workers: Floats  # [experiment, group, place]
    wages: Floats
    welfare: Floats  # [experiment, group], over that in the data
    solves: int

    def tidy(self) -> pd.DataFrame:
        shares = self.workers.sum(axis=1) / self.workers[0].sum()
        welfare = {"high_welfare": self.welfare[:, 0], "low_welfare": self.welfare[:, 1]}
        return pd.DataFrame({"times": self.times, **welfare, "herfindahl": (shares**2).sum(axis=1)})


def trade_cost_path(
    inversion: Inversion, times: Sequence[float] | Floats, scale: Scale = "margin", solver: Solver | None = None
) -> TradePath:
    """The equilibrium at each multiple of the costs between places.

    The equilibrium is smooth in the log of the multiple. So it is solved at Chebyshev nodes, whose number doubles
    until the polynomial through the old nodes predicts every new one to the tolerance, and the path is read off the
    polynomial through them all. If that would take as many solves as the path has points, each point is solved.
    """
    multiples, solver, found = np.asarray(times, dtype=float), solver or Solver(), inversion.fundamentals
    if not (multiples.size and np.isfinite(multiples).all() and (multiples > 0).all()):
        raise InputError("The multiples of trade costs must be finite and above zero. Correct them.")
    logs, places = np.log(multiples), len(inversion.economy.places)
    middle, reach = (logs.max() + logs.min()) / 2, np.ptp(logs) / 2 or 1.0
    wanted = (logs - middle) / reach

    def solve(point: float, guess: Floats) -> Floats:
        multiple = np.exp(middle + reach * point)
        trade = Trade.at(inversion.economy.trade_costs, found.parameters.sigma, multiple, scale)
        return _packed(solve_levels(replace(found, trade=trade), tighter(solver), guess[: 3 * places]))

    def through(nodes: Floats, states: Floats, points: Floats) -> Floats:
        degree = len(nodes) - 1
        return chebyshev.chebvander(points, degree) @ np.linalg.inv(chebyshev.chebvander(nodes, degree)) @ states

    nodes = np.array([-1.0, 1.0])
    states, gap = np.array([solve(node, _packed(inversion.baseline)) for node in nodes]), np.inf
    while gap > solver.tolerance and 2 * len(nodes) < len(wanted):
        between = chebyshev.chebpts1(len(nodes) - 1)
        guesses = through(nodes, states, between)
        solved = np.array(list(map(solve, between, guesses)))
        nodes, states, gap = np.append(nodes, between), np.vstack([states, solved]), np.abs(solved - guesses).max()
    path, solves = through(nodes, states, wanted), len(nodes)
    if gap > solver.tolerance:
        path, solves = np.array(list(map(solve, wanted, path))), solves + len(wanted)
    levels = np.exp(path[:, :-2]).reshape(len(wanted), 5, places)
    return TradePath(multiples, levels[:, :2], levels[:, 3:], np.exp(path[:, -2:]), solves)


def _packed(state: Equilibrium) -> Floats:
    return np.concatenate([state.unknowns.ravel(), np.log(state.wages).ravel(), np.log(state.welfare)])


@dataclass(frozen=True)
class RegionalShock:
    productivity: float  # percent
    skill_bias: float
    normalised_productivity: float  # if β̄_L falls as β̄_H rises, to keep their sum at one, as in the paper
    effects: Counterfactual  # from the economy without the shock to the data

    def tidy(self) -> pd.DataFrame:
        return self.effects.averages()


def fit_regional_shock(
    inversion: Inversion,
    where: Sequence[str],
    population_growth: float,
    skill_ratio_growth: float,
    solver: Solver | None = None,
) -> RegionalShock:
    """The past rise in a region's productivity and skill bias that explains its growth up to the data.

    Growth is in percent: of the region's share of all workers, and of its high- over its low-skill workers.
    """
    solver, given = solver or Solver(), inversion.fundamentals.parameters
    region = inversion.economy.places.select(where, "region.where")
    growth = np.log1p(np.array([population_growth, skill_ratio_growth]) / 100)
    now = inversion.economy.workers[:, region].sum(axis=1)
    ratio = now[0] / now[1] / np.exp(growth[1])
    earlier = now.sum() / np.exp(growth[0]) * np.array([ratio, 1]) / (1 + ratio)
    if region.all() or (earlier >= inversion.fundamentals.totals).any():
        raise InputError("region: it would have held all of a group's workers. Choose fewer places or other growth.")

    def undone(rise: Floats) -> Counterfactual:
        productivity, skill_bias = 100 * np.expm1(-rise.clip(-10, 10))
        shocks = [
            Shock(variable="productivity", where=tuple(where), percent=productivity),
            Shock(variable="skill_bias", where=tuple(where), percent=skill_bias),
        ]
        return solve_changes(inversion, shocks, tighter(solver))

    def update(rise: Floats) -> Floats:
        high, low = np.log(undone(rise).after.workers[:, region].sum(axis=1) / earlier)
        return rise + np.array([low * (1 / given.theta + 1 - given.goods_share), (high - low) / given.rho]) / 2

    rise, _ = solve_fixed_point(update, np.zeros(2), solver, "The fit of the regional shock", memory=2)
    past = undone(rise)
    effects = replace(past, before=past.after, after=past.before, fundamentals=inversion.fundamentals)
    earlier_sum = np.logaddexp(*past.fundamentals.log_intensity)[region]
    shift = np.average(earlier_sum, weights=inversion.economy.population[region]) / (1 - 1 / given.rho)
    productivity, skill_bias, normalised = map(float, 100 * np.expm1([*rise, rise[0] - shift]))
    return RegionalShock(productivity, skill_bias, normalised, effects)
