"""The equilibrium: workers n_s by skill and place, and each place's factory price p.

    output    q = Ā n^α (Σ_s z_s)^(ρ/(ρ−1)),  z_s = β_s n_s^((ρ−1)/ρ),  β_H = β̄_H n_H^φ
    wages     w_s = p q (z_s / Σ z) / n_s,  and rent C = p q
    supply    n_s / N_s = (w_s u_s / (P^δ C^(1−δ) W_s))^θ,  u_s = ū_s (n_H / n_L)^η_s
    trade     every place's exports equal its imports

Nothing here needs symmetric trade costs. The numeraire is the mean wage.
"""

from dataclasses import dataclass

import numpy as np

from spatialmw.config.solver import Solver
from spatialmw.numerics.anderson import solve_fixed_point
from spatialmw.numerics.arrays import Floats, log_sum_exp
from spatialmw.numerics.convergence import Convergence
from spatialmw.skills.model.trade import Trade
from spatialmw.skills.settings import Parameters

ROUNDING = 2e-13  # about the least error that the equations reach
LEAST_SLOPE = 0.1  # of utility in size: keeps workers moving towards better places where agglomeration is strong


@dataclass(frozen=True)
class Fundamentals:
    parameters: Parameters
    log_productivity: Floats  # Ā
    log_intensity: Floats  # β̄, [group, place]
    log_amenity: Floats  # ū, [group, place]
    trade: Trade
    totals: Floats  # N, [group]
    mean_wage: float


@dataclass(frozen=True)
class Equilibrium:
    workers: Floats  # [group, place]
    wages: Floats
    factory_price: Floats
    goods_price: Floats
    living_cost: Floats
    welfare: Floats  # [group]
    convergence: Convergence

    @property
    def rent(self) -> Floats:
        return (self.workers * self.wages).sum(axis=0)

    @property
    def herfindahl(self) -> float:
        return float(((self.workers.sum(axis=0) / self.workers.sum()) ** 2).sum())

    @property
    def unknowns(self) -> Floats:
        """As a start for `solve_levels`."""
        return np.log(np.vstack([self.workers, self.factory_price]))

    def gap_to(self, other: "Equilibrium") -> float:
        """The largest difference in log workers or wages."""
        return float(np.abs(np.log([self.workers / other.workers, self.wages / other.wages])).max())


def tighter(solver: Solver) -> Solver:
    """For a solve whose error would pass into a later one."""
    return solver.model_copy(update={"tolerance": min(solver.tolerance, max(solver.tolerance / 100, ROUNDING))})


def log_output(log_workers: Floats, log_intensity: Floats, given: Parameters) -> tuple[Floats, Floats]:
    """Output at Ā = 1, and each group's share of the wage bill, both in logs."""
    curvature = 1 - 1 / given.rho
    inputs = log_intensity + curvature * log_workers
    inputs[0] += given.phi * log_workers[0]
    both = np.logaddexp(*inputs)
    return given.alpha * np.logaddexp(*log_workers) + both / curvature, inputs - both


def log_spillovers(log_workers: Floats, given: Parameters) -> Floats:
    """The part of each group's amenity that comes from the skill mix."""
    return np.outer([given.eta_high, given.eta_low], log_workers[0] - log_workers[1])


def solve_levels(fundamentals: Fundamentals, solver: Solver | None = None, start: Floats | None = None) -> Equilibrium:
    """`start` is log n_H, log n_L and log p, [3, place]; by default every place starts alike."""
    if start is None:
        start = np.zeros((3, len(fundamentals.log_productivity)))
        start[:2] = np.log(fundamentals.totals / start.shape[1])[:, None]
    markets = Markets(fundamentals)
    _, record = solve_fixed_point(markets.update, start.ravel(), solver or Solver(), "The skills model")
    # The solver stops at the point that it evaluated last.
    workers, wages, factory_price, goods_price, living_cost, welfare = map(np.exp, markets.latest)
    return Equilibrium(workers, wages, factory_price, goods_price, living_cost, welfare, record)


class Markets:
    def __init__(self, fundamentals: Fundamentals) -> None:
        self.fundamentals = fundamentals
        self.latest: tuple[Floats, ...] = ()

    def update(self, unknowns: Floats) -> Floats:
        """Each place closes its own gaps, by a Newton step that takes the other places as given."""
        found, given = self.fundamentals, self.fundamentals.parameters
        log_workers, log_price = unknowns.reshape(3, -1)[:2], unknowns.reshape(3, -1)[2]
        log_totals, delta = np.log(found.totals)[:, None], given.goods_share
        log_workers = log_workers + log_totals - log_sum_exp(log_workers, axis=1)[:, None]
        output, log_shares = log_output(log_workers, found.log_intensity, given)
        output += found.log_productivity
        log_price = log_price + np.log(found.mean_wage * found.totals.sum()) - log_sum_exp(log_price + output, axis=0)
        log_bill = log_price + output
        balance = found.trade.balance(log_price, np.exp(log_bill))

        log_wages = log_bill + log_shares - log_workers
        log_living = delta * balance.log_index + (1 - delta) * log_bill
        utility = log_wages - log_living + found.log_amenity + log_spillovers(log_workers, given)
        log_welfare = log_sum_exp(given.theta * utility, axis=1) / given.theta
        self.latest = (log_workers, log_wages, log_price, balance.log_index, log_living, log_welfare)

        # A place that cannot trade has no exchange rate with the rest, so it gets the numeraire for itself.
        own_numeraire = np.log(found.mean_wage) + np.logaddexp(*log_workers) - log_bill
        price_slope = given.sigma + (given.sigma - 1) * balance.home_share
        price_step = np.where(balance.closed, own_numeraire, balance.surplus / price_slope)
        imported = 1 - balance.home_share
        gap = utility - (log_workers - log_totals) / given.theta + delta * imported * price_step
        gap -= (np.exp(log_workers - log_totals) * gap).sum(axis=1, keepdims=True)

        shares = np.exp(log_shares)
        common = (shares * gap).sum(axis=0)
        returns = 1 + given.alpha + shares[0] * given.phi / (1 - 1 / given.rho)
        size_slope = 1 / given.theta + 1 - delta * returns * (1 - imported / price_slope)
        size_step = common / np.maximum(size_slope, LEAST_SLOPE)
        mix_step = (gap - common) / (1 / given.theta + 1 / given.rho)
        price_step -= size_step * np.where(balance.closed, returns - 1, returns / price_slope)
        return np.vstack([log_workers + size_step + mix_step, log_price + price_step]).ravel()
