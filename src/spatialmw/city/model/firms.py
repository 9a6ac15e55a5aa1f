"""Labour demand: recruiting mark-ups and a CES technology in calibrated-share form.

    τ = τ̄ (f / f̄)^(η / (1 − η))          c = w (1 + τ)
    C = (Σ_s share_s (c_s / reference_s)^(1 − σ))^(1 / (1 − σ))
    L_s = output · (share_s / reference_s) · (c_s / (reference_s C))^(−σ) · C^(−ζ)

With the baseline's cost shares and costs this is the system in changes. With the skill weights α and
the references αB it is the firm's problem in levels, for Y = B (Σ α_s L_s^((σ − 1) / σ))^(σ / (σ − 1)).
"""

from dataclasses import dataclass

import numpy as np

from spatialmw.city.model.allocation import Allocation
from spatialmw.city.settings.parameters import Parameters
from spatialmw.numerics.arrays import Floats, Mask, divide


@dataclass(frozen=True)
class Firms:
    share: Floats  # [group, workplace]; zero where the group is not employed
    reference_cost: Floats  # [group, workplace]
    output: Floats  # [workplace]
    markup_at_even_odds: Floats  # τ where f = ξ, [group]

    @classmethod
    def calibrated_to(cls, baseline: Allocation, parameters: Parameters) -> "Firms":
        at_even_odds = parameters.recruiting_cost * mean_odds(baseline) ** -markup_exponent(parameters)
        cost = baseline.wage * (1 + markup(at_even_odds, baseline.log_odds, parameters))
        bill = cost * baseline.jobs
        return cls(divide(bill, bill.sum(axis=0)), cost, bill.sum(axis=0), at_even_odds)


def markup_exponent(parameters: Parameters) -> float:
    return parameters.matching_elasticity / (1 - parameters.matching_elasticity)


def markup(at_even_odds: Floats, log_odds: Floats, parameters: Parameters) -> Floats:
    return at_even_odds[:, None] * np.exp(markup_exponent(parameters) * log_odds)


def mean_odds(baseline: Allocation) -> Floats:
    """f̄ / ξ: each group's mean over workplaces, weighted by employment."""
    return (np.exp(baseline.log_odds) * baseline.jobs).sum(axis=1) / baseline.jobs.sum(axis=1)


def log_unit_cost(share: Floats, log_relative_cost: Floats, sigma: float, available: Mask) -> Floats:
    """log C. A group that is not available costs infinitely much; a workplace with none has log C = 0."""
    centre = (share * log_relative_cost).sum(axis=0)
    if sigma != 1:
        # Centring, expm1 and log1p keep the digits when σ is near one or costs are far from the reference.
        terms = np.where(available, np.expm1((1 - sigma) * (log_relative_cost - centre) * available), -1.0)
        centre = centre + np.log1p((share * terms).sum(axis=0) * available.any(axis=0)) / (1 - sigma)
    return np.where(available.any(axis=0), centre, 0.0)
