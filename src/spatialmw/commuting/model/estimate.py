"""Gravity in commuting and in goods (eq. 24 and 26), and ε (eq. 27)."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from spatialmw.commuting.model.economy import Economy
from spatialmw.econometrics.effects import Effects
from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.linear import fit_linear
from spatialmw.numerics.arrays import Floats
from spatialmw.numerics.distance import haversine_km

ENDS = ["origin", "destination"]


@dataclass(frozen=True)
class Gravity:
    fit: Fit
    points: pd.DataFrame  # log_km and log_flow, net of the origin's and the destination's effects

    def tidy(self) -> pd.DataFrame:
        return self.fit.tidy()


def estimate_gravity(pairs: pd.DataFrame) -> Gravity:
    """`pairs` has origin, destination, flow and km. Zero flows and zero distances have no log, and are left out."""
    rows = _in_logs(pairs)
    fit = fit_linear(rows, "log_flow", ["log_km"], effects=ENDS, clusters=ENDS)
    net = Effects.of(rows, ENDS, ()).remove(rows[["log_km", "log_flow"]].to_numpy(), np.ones(len(rows)))
    return Gravity(fit, pd.DataFrame(net, columns=["log_km", "log_flow"]))


def commuting_pairs(economy: Economy) -> pd.DataFrame:
    pairs, lat, lon = economy.flows.tocoo(), economy.places.lat, economy.places.lon
    km = haversine_km(lat[pairs.row], lon[pairs.row], lat[pairs.col], lon[pairs.col])
    return pd.DataFrame({"origin": pairs.row, "destination": pairs.col, "flow": pairs.data, "km": km})


def estimate_epsilon(economy: Economy, productivity: Floats | None, slope: float | None) -> Fit:
    """ε is the term `log_wage`: instrumented by `productivity`, or without it by least squares.

    Without `slope`, distance's is estimated with it.
    """
    rows, controls = _with_workplaces(economy, productivity), ["log_km"] if slope is None else []
    rows["outcome"] = rows["log_flow"] - (slope or 0) * rows["log_km"]
    fit = partial(fit_linear, rows, "outcome", effects=["origin"], clusters=["destination"])
    if productivity is None:
        return fit(["log_wage", *controls])
    return fit(controls, endogenous=["log_wage"], instruments=["log_productivity"])


def estimate_first_stage(economy: Economy, productivity: Floats) -> Fit:
    """Productivity is inverted from the wage, so the within R² says how little else the instrument holds."""
    rows = _with_workplaces(economy, productivity)
    return fit_linear(rows, "log_wage", ["log_productivity"], effects=["origin"], clusters=["destination"])


def _with_workplaces(economy: Economy, productivity: Floats | None) -> pd.DataFrame:
    rows = _in_logs(commuting_pairs(economy))
    work = rows["destination"].to_numpy()
    rows = rows.assign(log_wage=np.log(economy.wage)[work])
    return rows if productivity is None else rows.assign(log_productivity=np.log(productivity)[work])


def _in_logs(pairs: pd.DataFrame) -> pd.DataFrame:
    rows = pairs[(pairs["flow"] > 0) & (pairs["km"] > 0)]
    return rows.assign(log_flow=np.log(rows["flow"]), log_km=np.log(rows["km"]))
