"""The equilibrium conditions, in two vectors: log wages w and log costs of living c.

With commuting weights L and trade weights π, and a = w^ε, b = c^−ε, Z = bᵀ L a / workers:

    residents = b ∘ (L a) / Z      jobs = a ∘ (Lᵀ b) / Z      income = b ∘ (L (a ∘ w)) / Z
    s = jobs ∘ (w / A)^(1−σ)       Φ = π s                    sales = s ∘ πᵀ (spending / Φ)

Sales must equal the wage bill, and c must equal P^α Q^(1−α). Measured from the data the same lines give
changes, and measured from one they give levels. Arrays are [location, case], to solve many cases at once.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from typing import Self

import numpy as np
from scipy import sparse

from spatialmw.commuting.model.economy import Economy
from spatialmw.commuting.model.trade import goods_market
from spatialmw.commuting.settings import Parameters
from spatialmw.numerics.arrays import Floats, Ints

GoodsMarket = Callable[[Floats, Floats], tuple[Floats, Floats]]  # (supply, spending) → (access, sales)


@dataclass(frozen=True)
class Allocation:
    jobs: Floats
    income: Floats
    wage_bill: Floats
    spending: Floats
    log_choice: Floats  # log Z, [case]; welfare is Z^(1/ε)
    commuting: sparse.csr_array
    pull: Floats  # a
    appeal: Floats  # b / Z

    @cached_property
    def residents(self) -> Floats:
        return self.living_in(slice(None))

    def living_in(self, places: Ints | slice) -> Floats:
        """No market depends on residents, so they are counted only where they are wanted."""
        return self.commuting[places] @ self.pull * self.appeal[places]


@dataclass(frozen=True)
class Prices:
    log_supply: Floats
    log_access: Floats
    log_rent: Floats
    residual: Floats  # the goods markets, then the costs of living


@dataclass(frozen=True)
class Markets:
    parameters: Parameters
    commuting: sparse.csr_array
    trade: Floats
    log_productivity: Floats
    workers: float
    # What wages, jobs and the spending behind rents are measured from.
    wage: Floats
    jobs: Floats
    spending: Floats
    deficit: Floats
    # Each region that no payment leaves keeps its wage bill, which fixes its price level.
    regions: sparse.csr_array  # [region, location]
    wage_bill: Floats

    @classmethod
    def observed(cls, economy: Economy, parameters: Parameters) -> Self:
        size = len(economy.places)
        vectors = {
            name: getattr(economy, name)[:, None] for name in ("wage", "jobs", "spending", "deficit", "wage_bill")
        }
        nation = sparse.csr_array(np.ones((1, size)))
        workers = float(economy.jobs.sum())
        return cls(parameters, economy.flows, economy.trade, np.zeros((size, 1)), workers, regions=nation, **vectors)

    def in_single_precision(self) -> Self:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(
            self, **{name: value.astype(np.float32) for name, value in values.items() if hasattr(value, "astype")}
        )

    def allocate(self, unknowns: Floats) -> Allocation:
        """This and `price` work in place, since the sweep would spend long paging in fresh arrays."""
        log_wage, log_cost = np.split(unknowns, 2)
        pull, appeal = _exp(self.parameters.epsilon * log_wage), _exp(-self.parameters.epsilon * log_cost)
        jobs, wage = self.arriving @ appeal, np.exp(log_wage)
        jobs *= pull
        choice = jobs.sum(axis=0) / self.workers
        appeal *= 1 / choice
        jobs *= 1 / choice
        wage *= self.wage
        income = self.commuting @ (pull * wage) * appeal
        wage *= jobs
        spending = income + self.deficit if self.deficit.any() else income
        return Allocation(jobs, income, wage, spending, np.log(choice), self.commuting, pull, appeal)

    def price(self, unknowns: Floats, allocation: Allocation, goods: GoodsMarket | None = None) -> Prices:
        """`goods` is a faster way to the same `goods_market`."""
        log_wage, log_cost = np.split(unknowns, 2)
        sigma, alpha = self.parameters.sigma, self.parameters.goods_share
        log_supply = _log(allocation.jobs / self.jobs) * self.scale_effect
        log_supply += (log_wage - self.log_productivity) * (1 - sigma)
        access, sales = (goods or partial(goods_market, self.trade))(np.exp(log_supply), allocation.spending)
        log_access = _log(access)
        log_rent = _log(allocation.spending / self.spending) * (1 / (1 + self.parameters.housing_elasticity))
        inflation = np.log(self.regions @ allocation.wage_bill / (self.regions @ self.wage_bill))
        residual = np.empty_like(unknowns)
        excess, living = np.split(residual, 2)
        _log(np.divide(sales, allocation.wage_bill, out=excess))
        excess -= inflation if len(inflation) == 1 else self.regions.T @ inflation
        np.multiply(alpha / (1 - sigma), log_access, out=living)
        living += np.multiply(1 - alpha, log_rent, out=sales)
        living -= log_cost
        return Prices(log_supply, log_access, log_rent, residual)

    def residual(self, unknowns: Floats) -> Floats:
        return self.price(unknowns, self.allocate(unknowns)).residual

    def derivative(self, moves: Floats) -> Floats:
        """The Jacobian of `residual` at the observed economy, times `moves`. Every name is a log change."""
        wage, cost = np.split(moves, 2)
        epsilon, sigma, alpha = self.parameters.epsilon, self.parameters.sigma, self.parameters.goods_share
        jobs = epsilon * (wage - self.arriving @ cost / self.jobs)
        choice = self.jobs.T @ jobs / self.workers
        # Apart from the national term, a move reaches only the sellers that it is linked to by commuting.
        local = self.scale_effect * jobs + (1 - sigma) * wage
        reached = np.flatnonzero(local.any(axis=1))
        access = self.trade.take(reached, axis=1) @ local[reached] - self.scale_effect * choice
        jobs, supply = jobs - choice, local - self.scale_effect * choice
        earned = (1 + epsilon) * (self.commuting @ (self.wage * wage))
        spending = (earned - (self.spending - self.deficit) * (epsilon * cost + choice)) / self.spending
        sales = supply + self.trade.T @ (self.spending * (spending - access)) / self.wage_bill
        inflation = self.regions.T @ (self.regions @ (self.wage_bill * (wage + jobs)) / (self.regions @ self.wage_bill))
        living = alpha / (1 - sigma) * access + self.congestion * spending - cost
        return np.concatenate([sales - wage - jobs - inflation, living])

    @cached_property
    def arriving(self) -> sparse.csc_array:
        """[workplace, residence]. In a small economy, transposing takes longer than multiplying."""
        return self.commuting.T

    @property
    def scale_effect(self) -> float:
        """The elasticity of a seller's appeal to its jobs: one for variety, and more with agglomeration."""
        return 1 + self.parameters.agglomeration * (self.parameters.sigma - 1)

    @property
    def congestion(self) -> float:
        """The elasticity of the cost of living to local spending, through rents."""
        return (1 - self.parameters.goods_share) / (1 + self.parameters.housing_elasticity)


def _exp(values: Floats) -> Floats:
    return np.exp(values, out=values)


def _log(values: Floats) -> Floats:
    return np.log(values, out=values)
