"""Changing an economy, and splitting its city-size wage gap into channels."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from spatialmw.careers.model.economy import Economy
from spatialmw.careers.model.simulate import simulate
from spatialmw.careers.model.solve import solve
from spatialmw.careers.settings import CHANNELS, SIZES, TYPES, Shock
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import Floats, divide

SEARCH = ("job_offers", "unemployed_offers", "layoff", "match_sd", "benefit", "reach")


def equalize(economy: Economy, channels: Iterable[str]) -> Economy:
    """Give every class the entrants' mean of each channel's parameters, within type where they have one."""
    shares = economy.type_shares()

    def mean(values: Floats) -> Floats:
        if values.ndim == 1:
            return values @ shares.sum(axis=0)
        weights = np.where(shares.sum(axis=1, keepdims=True) > 0, shares, 1.0)  # a type may have no entrants
        return np.average(values, axis=1, weights=weights, keepdims=True)

    changes = {
        "ability": {"low_share": mean(economy["low_share"])},
        "search": {name: mean(economy[name]) for name in SEARCH},
        "returns": {
            "learning": mean(economy["reward"] * economy["learning"]),
            "reward": np.ones(3),
            "curvature": mean(economy["curvature"]),
        },
        "intercepts": {"intercept": mean(economy["intercept"] + economy["log_price"]) - economy["log_price"]},
    }
    for channel in channels:
        if channel not in changes:
            raise InputError(f"'{channel}' is not a channel. Choose from {', '.join(changes)}.")
        economy = economy.replace(**changes[channel])
    return economy


def apply_shocks(economy: Economy, shocks: Iterable[Shock]) -> Economy:
    for shock in shocks:
        name = "intercept" if shock.variable == "wage" else shock.variable
        old = economy[name]
        chosen = np.ones(old.shape, bool)
        if shock.where:
            if old.ndim == 0:
                raise InputError(f"{name} is the same in every size class. Remove `where` from its shock.")
            chosen &= np.isin(SIZES, shock.where)
        if shock.group:
            if old.ndim < 2:
                raise InputError(f"{name} is the same for both types. Remove `group` from its shock.")
            chosen &= np.isin(TYPES, shock.group)[:, None]
        factor = 1 + (shock.percent or 0) / 100
        new = old + np.log(factor) if shock.variable == "wage" else old * factor
        economy = economy.replace(**{name: np.where(chosen, new if shock.level is None else shock.level, old)})
    return economy


def _premia(economy: Economy, careers: int, seed: int, nodes: int) -> Floats:
    """By (mobility, experiment, size)."""
    cases = [economy, *(equalize(economy, [channel]) for channel in CHANNELS)]
    regimes = [cases, [case.replace(reach=0) for case in cases]]
    return np.array([[simulate(solve(one, nodes), careers, seed).premia() for one in row] for row in regimes])


def decompose(
    economy: Economy,
    careers: int = 100_000,
    seed: int = 0,
    draws: Sequence[Economy] = (),
    careers_per_draw: int = 5_000,
) -> pd.DataFrame:
    """Real wage premia over small places: at baseline and with each channel equalized, with and without moves.

    `share` is the fall in the premium over the nominal gap. `draws` of the parameters add 95% intervals.
    """
    premia = _premia(economy, careers, seed, 5)
    change = premia - premia[:, :1]
    nominal = premia[:, :1] + economy["log_price"][1:] - economy["log_price"][0]
    columns = {"premium": premia, "change": change, "share": divide(premia[:, :1] - premia, nominal, np.nan)}
    if draws:
        # Each draw has its own luck, so that simulation error widens the intervals a little and does not shift them.
        spread = np.array([_premia(one, careers_per_draw, seed + 1 + place, 3) for place, one in enumerate(draws)])
        for name, values in (("premium", spread), ("change", spread - spread[:, :, :1])):
            columns[f"{name}_lower"], columns[f"{name}_upper"] = np.quantile(values, [0.025, 0.975], axis=0)
    index = pd.MultiIndex.from_product(
        [("free", "restricted"), ("baseline", *CHANNELS), SIZES[1:]], names=["mobility", "experiment", "size"]
    )
    return pd.DataFrame({name: values.ravel() for name, values in columns.items()}, index).reset_index()
