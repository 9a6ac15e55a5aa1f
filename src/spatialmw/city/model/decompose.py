"""Why low-wage flows respond as they do: the elasticity to the minimum wage, split into three effects.

For a marginal rise, in general equilibrium, d log L_ni is the sum of

    wage         ε (ρw / y) d log w_i
    employment   ε [ρ (w − R) / y − ρκ / (1 + ρκ)] d log ρ_i  +  d log ρ_i
    rent         −ε h d log Q_n

with each ε term taken relative to its mean over all seekers, since their number is fixed (eq. F.2-F.3).
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spatialmw.city.model.counterfactual import crossing_of
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.markets import MarketState
from spatialmw.city.model.solve import Baseline, baseline_state
from spatialmw.city.settings.parameters import Parameters
from spatialmw.errors import InputError, NoEquilibriumError
from spatialmw.numerics.arrays import Floats, Mask


def decompose(
    economy: Economy, parameters: Parameters, where: Sequence[str] | None = None, *, baseline: Baseline = "observed"
) -> pd.DataFrame:
    """outcome, wage, employment, rent, total: elasticities of the low group's outcomes in `where`."""
    if "low" not in economy.groups:
        raise InputError("The flows have no low-wage workers, so a minimum wage has no effect. Add them.")
    inside = economy.places.select(where, "where")
    state = baseline_state(economy, parameters, baseline)
    start, pairs = state.allocation(), state.markets.pairs
    search, probability = _search_effects(state, inside)
    works_inside = inside[pairs.workplace]
    outcomes = {
        "employment": (start.employed[0] * works_inside, probability),
        "in_commuters": (start.employed[0] * works_inside * crossing_of(start, inside), probability),
        "job_seekers": (start.seekers[0] * works_inside, 0 * probability),
        "residents": (start.seekers[0] * inside[pairs.residence], 0 * probability),
    }
    rows = []
    for outcome, (weights, hiring) in outcomes.items():
        if weights.any():
            effects = search | {"employment": search["employment"] + hiring}
            means = {name: float(np.average(effect, weights=weights)) for name, effect in effects.items()}
            rows.append({"outcome": outcome, **means, "total": sum(means.values())})
    return pd.DataFrame(rows, columns=["outcome", "wage", "employment", "rent", "total"])


def _search_effects(state: MarketState, inside: Mask) -> tuple[dict[str, Floats], Floats]:
    """The three effects on the low group's seekers by pair, and d log ρ by pair."""
    markets, pairs, parameters = state.markets, state.markets.pairs, state.markets.parameters
    wage = np.zeros_like(markets.wage)
    wage[0] = parameters.bite * inside
    income = (state.probability * markets.wage * wage)[:, pairs.workplace] / state.income
    pull = markets.epsilon * income * state.seekers

    # How the equilibrium conditions move with the wage alone; `offset` finds what restores them.
    index = (state.cost_share * wage).sum(axis=0)
    excess = pairs.by_workplace(pull) / state.searching + parameters.substitution * (wage - index)
    spending = pairs.by_residence((pull + income * state.seekers) * state.income).sum(axis=0)
    try:
        odds, rent, _ = state.offset(
            (markets.mix(excess) + markets.scale_weight * index) * markets.open,
            -spending / state.residents_income,
            pull.sum(axis=1) / markets.total_seekers,
        )
    except np.linalg.LinAlgError:
        raise NoEquilibriumError(
            "No equilibrium exists after even a marginal rise. Use a finite scale_elasticity."
        ) from None

    probability = ((1 - state.probability) * odds)[0, pairs.workplace]
    effects = {
        "wage": markets.epsilon * income[0],
        "employment": state.search_response[0] * probability,
        "rent": -markets.epsilon * parameters.housing_share * rent[pairs.residence],
    }
    relative = {name: effect - np.average(effect, weights=state.seekers[0]) for name, effect in effects.items()}
    return relative, probability
