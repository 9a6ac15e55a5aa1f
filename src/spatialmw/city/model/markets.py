"""The equilibrium conditions and their Newton step.

The unknowns are x_si = log(f_si / ξ_s) and q_n, the log of rent over the housing share:

    ψ_sni = weight_sni [y_sni / ((1 + ρ_si κ_ni) exp(h q_n))]^ε         O_sni = total_s ψ_sni / Σ ψ_s
    labour:  ρ_si Σ_n O_sni = L_si                                       rent:  q_n = log(Σ O y / land_n)

Let e_s be the log of supply over demand at given output. Labour markets clear when e_s + ζ log C = 0.
They are solved as e_s + λ (log C − mean e) = 0 with λ = ζ / (1 + ζ), which also holds at ζ = ∞.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spatialmw.city.model.allocation import Allocation, expected_income
from spatialmw.city.model.firms import Firms, log_unit_cost, markup, markup_exponent
from spatialmw.city.model.pairs import Pairs
from spatialmw.city.model.reduced import TOLERANCE, ReducedSystem
from spatialmw.city.settings.parameters import Parameters
from spatialmw.numerics.arrays import Floats, Mask, divide, log_or, logistic


@dataclass(frozen=True)
class Markets:
    """Everything exogenous. Levels and changes differ only in how they fill this in."""

    pairs: Pairs
    log_weight: Floats  # [group, pair]; −∞ where nobody searches
    total_seekers: Floats
    wage: Floats
    benefit: Floats
    land: Floats
    firms: Firms
    epsilon: float
    parameters: Parameters

    @cached_property
    def open(self) -> Mask:
        """The labour markets that some seeker can reach, [group, workplace]."""
        return self.pairs.by_workplace(np.isfinite(self.log_weight) * 1.0) > 0

    @cached_property
    def inhabited(self) -> Mask:
        return self.pairs.by_residence(np.isfinite(self.log_weight) * 1.0).sum(axis=0) > 0

    @cached_property
    def log_demand_scale(self) -> Floats:
        return log_or(self.firms.output * self.firms.share / self.firms.reference_cost, 0.0)

    @cached_property
    def scale_weight(self) -> float:
        """λ."""
        return 1 - 1 / (1 + self.parameters.scale_elasticity)

    @cached_property
    def mixing(self) -> Floats:
        """The map from e to e − λ mean e, [workplace, group, group]."""
        is_open = self.open.T * 1.0
        mean = is_open[:, :, None] * divide(is_open, is_open.sum(axis=1, keepdims=True))[:, None, :]
        return _diagonal(is_open) - self.scale_weight * mean

    def mix(self, excess: Floats) -> Floats:
        return np.einsum("ist,ti->si", self.mixing, excess)

    def evaluate(self, unknowns: Floats) -> "MarketState":
        return MarketState(self, unknowns)


class MarketState:
    """Choices and market errors at given values of the unknowns."""

    def __init__(self, markets: Markets, unknowns: Floats) -> None:
        pairs, firms, parameters = markets.pairs, markets.firms, markets.parameters
        self.markets = markets
        self.unknowns = unknowns
        self.log_odds: Floats = unknowns[: -pairs.locations].reshape(markets.wage.shape)
        self.log_rent = unknowns[-pairs.locations :]

        self.probability = logistic(self.log_odds)
        self.pair_probability = pairs.at_workplace(self.probability)
        self.income = expected_income(pairs, self.probability, markets.wage, markets.benefit)
        self.commute = 1 + self.pair_probability * pairs.cost
        log_utility = np.log(self.income / self.commute) - parameters.housing_share * self.log_rent[pairs.residence]
        log_psi = markets.log_weight + markets.epsilon * log_utility
        peak = log_psi.max(axis=1)
        psi = np.exp(log_psi - peak[:, None])
        psi_sum = psi.sum(axis=1)
        self.log_search_utility = (np.log(psi_sum) + peak) / markets.epsilon
        self.seekers = psi * (markets.total_seekers / psi_sum)[:, None]

        self.markup = markup(firms.markup_at_even_odds, self.log_odds, parameters)
        log_cost = np.log(markets.wage * (1 + self.markup) / firms.reference_cost)
        log_index = log_unit_cost(firms.share, log_cost, parameters.substitution, markets.open)
        self.log_unit_cost = log_index
        self.log_relative_cost = np.where(markets.open, log_cost - log_index, 0.0)
        self.searching = np.where(markets.open, pairs.by_workplace(self.seekers), 1.0)
        excess = np.log(self.probability * self.searching) - markets.log_demand_scale
        excess += parameters.substitution * self.log_relative_cost
        self.labor_error = (markets.mix(excess) + markets.scale_weight * log_index) * markets.open

        self.group_income = pairs.by_residence(self.seekers * self.income)
        self.residents_income = np.where(markets.inhabited, self.group_income.sum(axis=0), 1.0)
        self.rent_error = (self.log_rent - np.log(self.residents_income / markets.land)) * markets.inhabited
        self.residual = np.concatenate([self.labor_error.ravel(), self.rent_error])

    def allocation(self) -> Allocation:
        markets = self.markets
        return Allocation(markets.pairs, self.seekers, self.log_odds, markets.wage, markets.benefit)

    @cached_property
    def cost_share(self) -> Floats:
        power = 1 - self.markets.parameters.substitution
        return self.markets.firms.share * np.exp(power * self.log_relative_cost) * self.markets.open

    @cached_property
    def income_response(self) -> Floats:
        """∂ log y / ∂ log ρ = ρ (w − R) / y."""
        return 1 - self.markets.pairs.at_residence(self.markets.benefit) / self.income

    @cached_property
    def search_response(self) -> Floats:
        """∂ log ψ / ∂ log ρ = ε [ρ (w − R) / y − ρκ / (1 + ρκ)]."""
        return self.markets.epsilon * (self.income_response - 1 + 1 / self.commute)

    def newton_step(self, damping: float = 0.0) -> Floats:
        # A step need be no more exact than Newton's method itself is at this distance.
        accuracy = TOLERANCE if damping else float(np.clip(np.abs(self.residual).max() / 100, 1e-6, 1e-3))
        odds, rent, _ = self.offset(self.labor_error, self.rent_error, np.zeros(len(self.log_odds)), damping, accuracy)
        return np.concatenate([odds.ravel(), rent])

    def offset(
        self, labor: Floats, rent: Floats, total: Floats, damping: float = 0.0, accuracy: float = TOLERANCE
    ) -> tuple[Floats, Floats, Floats]:
        """The changes in x, q and log Σψ that cancel these errors to first order.

        With log Σψ as an unknown, a workplace's labour markets involve no other workplace's odds. The
        odds are eliminated block by block, which leaves one system in the rents and the three sums.
        """
        markets, pairs = self.markets, self.markets.pairs
        rent_response = markets.epsilon * markets.parameters.housing_share
        jobless = logistic(-self.log_odds)  # ∂ log ρ / ∂x
        drawn = pairs.by_workplace(self.seekers * self.search_response)
        spent = self.seekers * self.income * (self.search_response + self.income_response) * pairs.at_workplace(jobless)
        labor_on_odds = self._labor_on_odds(jobless * (1 + drawn / self.searching))
        inverse = np.linalg.inv(labor_on_odds + damping * np.eye(len(jobless)))
        system = ReducedSystem(
            pairs=pairs,
            odds_on_excess=inverse @ markets.mixing,
            excess_on_rent=self.seekers * pairs.at_workplace(-rent_response / self.searching),
            rent_on_odds=spent / -self.residents_income[pairs.residence],
            rent_on_rent=1 + rent_response + damping,
            rent_on_sum=self.group_income / self.residents_income,
            sum_on_odds=drawn * jobless / markets.total_seekers[:, None],
            sum_on_rent=-rent_response * pairs.by_residence(self.seekers) / markets.total_seekers[:, None],
        )
        odds, rest = system.solve((inverse @ labor.T[:, :, None]).ravel(), np.concatenate([rent, total]), accuracy)
        return odds.reshape(pairs.locations, -1).T, rest[: pairs.locations], rest[pairs.locations :]

    def _labor_on_odds(self, supply_slope: Floats) -> Floats:
        """Each workplace's block of the Jacobian, [workplace, group, group]."""
        markets, sigma = self.markets, self.markets.parameters.substitution
        cost_slope = markup_exponent(markets.parameters) * self.markup / (1 + self.markup)
        index_slope = (self.cost_share * cost_slope).T[:, None, :] * markets.open.T[:, :, None]
        excess = _diagonal((supply_slope + sigma * cost_slope).T) - sigma * index_slope
        return markets.mixing @ excess + markets.scale_weight * index_slope + _diagonal(1.0 * ~markets.open.T)


def _diagonal(rows: Floats) -> Floats:
    return rows[:, :, None] * np.eye(rows.shape[1])
