"""How much of the variation in the skill premium goes with geography, and how much with each fundamental."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb

import numpy as np
import pandas as pd

from spatialmw.econometrics.linear import fit_linear
from spatialmw.skills.model.invert import Inversion

FUNDAMENTALS = ("high_amenity", "productivity", "skill_bias", "relative_amenity")
GEOGRAPHY = ("goods_price", "remoteness", "mean_trade_cost")


@dataclass(frozen=True)
class Decomposition:
    table: pd.DataFrame

    def tidy(self) -> pd.DataFrame:
        """For each measure of geography: each term's slope, its Shapley share, its R² alone, and the whole R²."""
        return self.table.copy()


def shapley(frame: pd.DataFrame, outcome: str, terms: Sequence[str], weights: str) -> dict[str, float]:
    """What each term adds to R², averaged over every order of entry."""
    fits = {
        frozenset(chosen): fit_linear(frame, outcome, chosen, weights=weights).r_squared if size else 0.0
        for size in range(len(terms) + 1)
        for chosen in combinations(terms, size)
    }
    return {
        term: sum(
            (fits[others | {term}] - fit) / (len(terms) * comb(len(terms) - 1, len(others)))
            for others, fit in fits.items()
            if term not in others
        )
        for term in terms
    }


def decompose(inversion: Inversion) -> Decomposition:
    economy = inversion.economy
    frame = np.log(inversion.tidy().drop(columns=["id", "name"])).assign(
        relative_amenity=lambda logs: logs["high_amenity"] - logs["low_amenity"],
        remoteness=np.log(economy.remoteness(inversion.fundamentals.parameters.sigma)),
        mean_trade_cost=np.log(economy.trade_costs.mean(axis=1)),
        premium=np.log(economy.wages[0] / economy.wages[1]),
        weight=economy.population,
    )
    parts = []
    for geography in GEOGRAPHY:
        terms = [geography, *FUNDAMENTALS]
        fit, shares = fit_linear(frame, "premium", terms, weights="weight"), shapley(frame, "premium", terms, "weight")
        alone = [fit_linear(frame, "premium", [term], weights="weight").r_squared for term in terms]
        rows = fit.tidy().iloc[: len(terms)][["term", "estimate", "std_error"]]
        parts.append(rows.assign(geography=geography, share=shares.values(), alone=alone, r_squared=fit.r_squared))
    return Decomposition(pd.concat(parts, ignore_index=True))
