"""Scoring forecasts. A forecast *hits* if it lies in the outcome's 95% interval.

Where many cells are foretold, each method also has its errors, and *beats no change* if the 95% interval of
(outcome − forecast)² − outcome² lies below zero. Outcomes and forecasts are changes, so no change forecasts zero.
"""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from spatialmw.econometrics.linear import fit_linear

NO_CHANGE = "no_change"
COLUMNS = [
    *("test", "method", "forecast", "outcome", "lower", "upper", "verdict", "forecast_lower", "forecast_upper"),
    *("cells", "mean_absolute_error", "root_mean_square_error", "beats_no_change"),
    *("measure", "title", "interval", "out_of_sample", "shared_data", "population"),
]


class Standing(NamedTuple):
    """How far a method is independent of the outcome, and whom it speaks of."""

    out_of_sample: Literal["yes", "partly", "no"]
    shared_data: str
    population: str


def against(forecasts: Mapping[str, float], outcome: float, lower: float, upper: float) -> pd.DataFrame:
    """A row for each method. Without an interval there is no verdict."""
    forecast = pd.Series({**forecasts, NO_CHANGE: 0.0}, dtype=float)
    verdict = np.where(forecast.between(lower, upper), "hit", "miss")
    verdict = np.where(np.isnan(forecast + lower + upper), "inconclusive", verdict)
    return pd.DataFrame({"forecast": forecast, "outcome": outcome, "lower": lower, "upper": upper, "verdict": verdict})


def mean_change(outcome: pd.Series, forecasts: pd.DataFrame, clusters: Any, weights: Any = 1.0) -> pd.DataFrame:
    """Each method's mean over the cells against the outcome's."""
    weights = pd.Series(weights, outcome.index)
    return against((weights @ forecasts / weights.sum()).to_dict(), *_mean(outcome, clusters, weights))


def errors(outcome: pd.Series, forecasts: pd.DataFrame, clusters: Any) -> pd.DataFrame:
    missed = forecasts.assign(**{NO_CHANGE: 0.0}).sub(outcome, axis=0)
    beats = {name: "yes" if _mean(missed[name] ** 2 - outcome**2, clusters)[2] < 0 else "no" for name in forecasts}
    sizes = {"mean_absolute_error": missed.abs().mean(), "root_mean_square_error": np.sqrt((missed**2).mean())}
    return pd.DataFrame(sizes).assign(cells=len(outcome), beats_no_change=pd.Series(beats))


def _mean(values: pd.Series, clusters: Any, weights: Any = 1.0) -> tuple[float, float, float]:
    frame = pd.DataFrame({"value": values, "cluster": clusters, "weight": weights})
    row = fit_linear(frame, "value", weights="weight", clusters=["cluster"]).tidy().iloc[0]
    return row["estimate"], row["lower"], row["upper"]


def described(scores: pd.DataFrame, standings: Mapping[Any, Standing], **facts: str) -> pd.DataFrame:
    """The rows of track_record.csv. `facts` are the test, measure, title and interval."""
    every = {NO_CHANGE: Standing("yes", "None.", "The outcome's own."), **standings}
    words = pd.DataFrame([every[method] for method in scores.index], scores.index)
    return scores.join(words).assign(method=scores.index, **facts).reindex(columns=COLUMNS)
