"""How much of the variation in the skill premium goes with geography, and how much with each fundamental."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import comb

import numpy as np
import pandas as pd

from spatialmw.config.solver import Solver
from spatialmw.econometrics.linear import fit_linear
from spatialmw.errors import ConvergenceError
from spatialmw.skills.model.invert import Inversion, invert
from spatialmw.skills.model.trade import scaled
from spatialmw.skills.settings import Scale

FUNDAMENTALS = ("high_amenity", "productivity", "skill_bias", "relative_amenity")
GEOGRAPHY = ("goods_price", "remoteness", "mean_trade_cost")
OTHER_COSTS: dict[Scale, tuple[float, ...]] = {"margin": (0.5, 1, 2, 3, 5), "factor": (1, 1.25, 1.5, 2)}
CONSTANT_WITHIN = 1e-10  # a smaller spread is rounding


@dataclass(frozen=True)
class Decomposition:
    table: pd.DataFrame

    def tidy(self) -> pd.DataFrame:
        """For each measure of geography: each term's slope, its Shapley share, its R² alone, and the whole R²."""
        return self.table.copy()


def _r_squared(frame: pd.DataFrame, outcome: str, terms: Sequence[str], weights: str) -> dict[frozenset[str], float]:
    """Of the regression on every subset of `terms`, all from one triangular factor of the data."""
    values, weight = frame[[*terms, outcome]].to_numpy(float), frame[weights].to_numpy(float)
    factor = np.linalg.qr((values - np.average(values, 0, weight)) * np.sqrt(weight / weight.sum())[:, None]).R
    factor[:, np.linalg.norm(factor, axis=0) < CONSTANT_WITHIN] = 0
    y, fits = factor[:, -1], {}
    for size in range(len(terms) + 1):
        for chosen in combinations(range(len(terms)), size):
            fitted = factor[:, chosen] @ np.linalg.lstsq(factor[:, chosen], y, rcond=CONSTANT_WITHIN)[0]
            fits[frozenset(terms[index] for index in chosen)] = float(fitted @ fitted / (y @ y)) if y.any() else np.nan
    return fits


def shapley(frame: pd.DataFrame, outcome: str, terms: Sequence[str], weights: str) -> dict[str, float]:
    """What each term adds to R², averaged over every order of entry."""
    fits = _r_squared(frame, outcome, terms, weights)
    return {
        term: sum(
            (fits[others | {term}] - fit) / (len(terms) * comb(len(terms) - 1, len(others)))
            for others, fit in fits.items()
            if term not in others
        )
        for term in terms
    }


def _logs(inversion: Inversion) -> pd.DataFrame:
    economy = inversion.economy
    return np.log(inversion.tidy().drop(columns=["id", "name"])).assign(
        relative_amenity=lambda logs: logs["high_amenity"] - logs["low_amenity"],
        remoteness=np.log(economy.remoteness(inversion.fundamentals.parameters.sigma)),
        mean_trade_cost=np.log(economy.trade_costs.mean(axis=1)),
        premium=np.log(economy.wages[0] / economy.wages[1]),
        weight=economy.population,
    )


def decompose(inversion: Inversion) -> Decomposition:
    frame, parts = _logs(inversion), []
    for geography in GEOGRAPHY:
        terms = [geography, *FUNDAMENTALS]
        fit, shares = fit_linear(frame, "premium", terms, weights="weight"), shapley(frame, "premium", terms, "weight")
        alone = [_r_squared(frame, "premium", [term], "weight")[frozenset([term])] for term in terms]
        rows = fit.tidy().iloc[: len(terms)][["term", "estimate", "std_error"]]
        parts.append(rows.assign(geography=geography, share=shares.values(), alone=alone, r_squared=fit.r_squared))
    return Decomposition(pd.concat(parts, ignore_index=True))


def geography_by_cost(inversion: Inversion, solver: Solver | None = None) -> pd.DataFrame:
    """Geography's share had the costs between places been measured `times` as high; NaN where the fit fails.

    The data and the elasticities stay, and the fundamentals are found again.
    """
    economy, rows = inversion.economy, []
    for scale, multiples in OTHER_COSTS.items():
        for times in multiples:
            costs = scaled(economy.trade_costs, times, scale)
            np.fill_diagonal(costs, economy.trade_costs.diagonal())
            try:
                other = invert(replace(economy, trade_costs=costs), inversion.fundamentals.parameters, solver)
                share = shapley(_logs(other), "premium", ["goods_price", *FUNDAMENTALS], "weight")["goods_price"]
            except ConvergenceError:
                share = np.nan
            between = (costs.sum() - costs.trace()) / (costs.size - len(costs))
            rows.append({"scale": scale, "times": times, "mean_cost": between, "share": share})
    return pd.DataFrame(rows)
