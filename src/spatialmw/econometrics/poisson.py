"""Poisson pseudo-maximum likelihood with effects and trends, by iteratively reweighted least squares."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spatialmw.econometrics.covariance import identify, masked, sandwich
from spatialmw.econometrics.effects import Effects, Grouping, Trend, codes_of, usable_rows
from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.jackknife import LeaveOut, Links
from spatialmw.errors import ConvergenceError, NotIdentifiedError

MOST_ITERATIONS = 100
LEAST_MEAN = 1e-12  # of the outcome's mean. Zeros that the effects can fit perfectly settle here


def fit_poisson(
    frame: pd.DataFrame,
    outcome: str,
    regressors: Sequence[str],
    *,
    effects: Sequence[Grouping] = (),
    trends: Sequence[Trend] = (),
    clusters: Sequence[Grouping] = (),
    leave_out: LeaveOut | None = None,
) -> Fit:
    """As `fit_linear`, for an outcome of zero or more. The constant is absorbed, not reported."""
    numbers = [outcome, *regressors, *(time for _, time in trends)]
    sample, dropped = usable_rows(frame, numbers, [*effects, *(unit for unit, _ in trends)], clusters, outcome)
    y, raw = sample[outcome].to_numpy(float), sample[list(regressors)].to_numpy(float)
    if not y.any():
        raise NotIdentifiedError(f"{outcome} is always zero")
    absorbed, y = Effects.of(sample, effects, trends), y / y.mean()
    x = absorbed.remove(raw - raw.mean(axis=0), np.ones(len(y)))
    basis, identified = identify(x, np.linalg.norm(raw, axis=0))

    index, slopes, x = np.log((y + 1) / 2), np.full(basis.shape[1], np.inf), x @ basis
    for _ in range(MOST_ITERATIONS):
        mean = np.exp(index)
        working = index + y / mean - 1
        within = absorbed.remove(np.column_stack([working, x]), mean)
        x, root = within[:, 1:], np.sqrt(mean)
        previous, slopes = slopes, np.linalg.lstsq(x * root[:, None], within[:, 0] * root)[0]
        # A capped step keeps one wild cell from overflowing the next round.
        index = np.maximum(np.minimum(working - within[:, 0] + x @ slopes, index + 5), np.log(LEAST_MEAN))
        settled = np.abs(slopes - previous).max(initial=0) <= 1e-9 * (1 + np.abs(slopes).max(initial=0))
        if settled and np.abs(np.exp(index) - mean).sum() <= 1e-9 * len(y):
            break
    else:
        raise ConvergenceError(
            f"The Poisson regression of {outcome} did not converge; a regressor may predict its zeros perfectly. "
            "Use larger areas, more years or fewer regressors."
        )
    groups = [codes_of(sample, cluster) for cluster in clusters]
    bread = basis @ np.linalg.inv((x * mean[:, None]).T @ x) * identified[:, None]
    parameters = len(slopes) + absorbed.parameters(groups)
    covariance, fewest, degrees = sandwich(bread, x * (y - np.exp(index))[:, None], groups, parameters)
    resampled = None
    if leave_out and identified.any():  # each step is the first of Newton's method from the estimate
        resampled = Links.of(sample, leave_out).jackknife(x, x, (y - np.exp(index)) / mean, mean, basis, identified)
    estimates = masked(basis @ slopes, covariance, identified)
    return Fit(tuple(regressors), *estimates, len(y), fewest, degrees, dropped, jackknife=resampled)
