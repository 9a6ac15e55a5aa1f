"""Least squares and two-stage least squares, with effects, trends, weights and any number of clusters."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from spatialmw.econometrics.covariance import identify, masked, sandwich
from spatialmw.econometrics.effects import Effects, Grouping, Trend, codes_of, usable_rows
from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.jackknife import LeaveOut, Links
from spatialmw.errors import InputError, NotIdentifiedError
from spatialmw.numerics.arrays import Floats, Ints

INTERCEPT = "intercept"


def fit_linear(
    frame: pd.DataFrame,
    outcome: str,
    regressors: Sequence[str] = (),
    *,
    endogenous: Sequence[str] = (),
    instruments: Sequence[str] = (),
    effects: Sequence[Grouping] = (),
    trends: Sequence[Trend] = (),
    weights: str | None = None,
    clusters: Sequence[Grouping] = (),
    intercept: bool = True,
    leave_out: LeaveOut | None = None,
) -> Fit:
    """The terms are `endogenous`, `regressors` and, without effects, `intercept`. No clusters means HC1 errors."""
    if len(instruments) < len(endogenous):
        raise NotIdentifiedError(f"{', '.join(endogenous)} need at least {len(endogenous)} instruments")
    names = [outcome, *endogenous, *regressors, *instruments]
    if weights:
        if (frame[weights] < 0).any():
            raise InputError(f"The weights in '{weights}' must not be negative. Correct them.")
        frame = frame.assign(**{weights: frame[weights].where(frame[weights] > 0)})
    numbers = [*names, *(time for _, time in trends), *([weights] if weights else [])]
    sample, dropped = usable_rows(frame, numbers, [*effects, *(unit for unit, _ in trends)], clusters)
    weight = sample[weights].to_numpy(float) if weights else np.ones(len(sample))
    groups = [codes_of(sample, cluster) for cluster in clusters]

    raw, terms = sample[names].to_numpy(float), [*endogenous, *regressors]
    absorbed = Effects.of(sample, effects, trends)
    centred = raw - np.average(raw, axis=0, weights=weight)
    if effects or trends:
        columns, spent, all_spent = absorbed.remove(centred, weight), absorbed.parameters(groups), absorbed.parameters()
    elif not intercept:
        columns, centred, spent, all_spent = raw, raw, 0, 0
    else:
        columns = raw = np.insert(raw, 1 + len(terms), 1.0, axis=1)
        terms, spent, all_spent = [*terms, INTERCEPT], 0, 0
    root = np.sqrt(weight)[:, None]
    columns, size = columns * root, np.linalg.norm(raw * root, axis=0)
    y, x = columns[:, 0], columns[:, 1 : 1 + len(terms)]

    fitted = x
    if endogenous:
        exogenous = slice(1 + len(endogenous), None)
        z = columns[:, exogenous] @ identify(columns[:, exogenous], size[exogenous])[0]
        fitted = z @ np.linalg.lstsq(z, x)[0]
    solution, bread, identified, rank = _least_squares(fitted, y, size[1 : 1 + len(terms)])
    residual = y - x @ solution
    covariance, fewest, degrees = sandwich(
        bread * identified[:, None], fitted * residual[:, None], groups, rank + spent
    )

    total, left = float(np.sum((centred[:, :1] * root) ** 2)), float(residual @ residual)
    unexplained, freedom = left / total if total else np.nan, len(y) - rank - all_spent
    first_stages = {
        name: _conditional_f(columns[:, 1:], size[1:], fitted, index, len(endogenous), len(instruments), groups, spent)
        for index, name in enumerate(endogenous)
        if identified[index]
    }
    resampled = None
    if leave_out and identified.any():
        basis = identify(fitted, size[1 : 1 + len(terms)])[0]
        unweighted = (fitted @ basis / root, x @ basis / root, residual / root[:, 0])
        resampled = Links.of(sample, leave_out).jackknife(*unweighted, weight, basis, identified)
    return Fit(
        tuple(terms),
        *masked(solution, covariance, identified),
        observations=len(y),
        clusters=fewest,
        degrees=degrees,
        dropped=dropped,
        r_squared=1 - unexplained,
        adjusted_r_squared=1 - unexplained * (len(y) - 1) / freedom if freedom > 0 else np.nan,
        within_r_squared=1 - left / (y @ y) if (effects or trends) and y.any() else np.nan,
        first_stage_f=first_stages,
        jackknife=resampled,
    )


def _least_squares(x: Floats, y: Floats, size: Floats) -> tuple[Floats, Floats, np.ndarray, int]:
    """A solution, a generalised inverse of x'x, the terms on which every solution agrees, and the rank."""
    basis, identified = identify(x, size)
    inverse = basis @ np.linalg.pinv(x @ basis)
    return inverse @ y, inverse @ inverse.T, identified, basis.shape[1]


def _conditional_f(
    columns: Floats,
    size: Floats,
    fitted: Floats,
    index: int,
    endogenous: int,
    excluded: int,
    groups: list[Ints],
    spent: int,
) -> float:
    """Sanderson and Windmeijer's (2016) robust first-stage F; with one endogenous regressor, the usual one."""
    others = np.arange(fitted.shape[1]) != index
    unexplained = columns[:, index]
    if others.any():
        solution = _least_squares(fitted[:, others], unexplained, size[: len(others)][others])[0]
        unexplained = unexplained - columns[:, : len(others)][:, others] @ solution
    z = columns[:, endogenous:]
    slopes, bread, identified, rank = _least_squares(z, unexplained, size[endogenous:])
    covariance, fewest, degrees = sandwich(bread, z * (unexplained - z @ slopes)[:, None], groups, rank + spent)
    names = tuple(map(str, range(len(slopes))))
    stage = Fit(names, *masked(slopes, covariance, identified), len(z), fewest, degrees)
    return stage.wald(names[-excluded:])[0] * excluded / (excluded - endogenous + 1)
