"""Maximum likelihood by damped BHHH steps, with forward-difference scores and bounds."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.careers.model.economy import ESTIMABLE, FAMILIES, FAMILY_OF, NAMES, Economy
from spatialmw.careers.model.likelihood import Likelihood
from spatialmw.careers.model.panel import Panel
from spatialmw.careers.settings import SIZES
from spatialmw.errors import ConvergenceError, InputError, NotIdentifiedError, did_you_mean, list_some
from spatialmw.numerics.arrays import Floats, Mask, logistic
from spatialmw.numerics.convergence import Convergence

STEP = 1e-6
FAR = 20.0  # the g'H⁻¹g, with the types moving together, above which they are kept together
_SCALE, _UNIT, _LEAST, _MOST = (
    np.array([getattr(FAMILIES[name], field) for name in FAMILY_OF]) for field in ("scale", "unit", "least", "most")
)
_LOG, _LOGIT = _SCALE == "log", _SCALE == "logit"
_SHARE = np.array(FAMILY_OF) == "low_share"
_TWIN = [
    NAMES.index(name.replace(".low.", ".high.") if ".low." in name else name.replace(".high.", ".low."))
    for name in NAMES
]


def _to_search(values: Floats) -> Floats:
    """The scale of the search, on which every parameter is of order one."""
    point = values / _UNIT
    point[_LOG] = np.log(values[_LOG])
    point[_LOGIT] = np.log(values[_LOGIT] / (1 - values[_LOGIT]))
    return point


def _from_search(point: Floats) -> Floats:
    values = point * _UNIT
    values[_LOG], values[_LOGIT] = np.exp(point[_LOG]), logistic(point[_LOGIT])
    return values


_LOWER, _UPPER = _to_search(_LEAST), _to_search(_MOST)


def _search_point(economy: Economy) -> Floats:
    return _to_search(np.clip(economy.vector(), _LEAST, _MOST))


def _moved(economy: Economy, point: Floats, free: Mask) -> Economy:
    return economy.with_vector(np.where(free, _from_search(point), economy.vector()))


@dataclass(frozen=True)
class Checkpoint:
    """All that the search needs to go on. It holds only numbers and lists, ready for JSON."""

    iteration: int
    point: list[float]
    damping: float
    log_likelihood: float
    gain: float  # g'H⁻¹g before the last step: twice the log likelihood that BHHH expected still to gain


@dataclass(frozen=True)
class Estimate:
    economy: Economy
    free: Mask
    covariance: Floats  # on the scale of the search; zero for a parameter that has no error
    log_likelihood: float
    high_type: Floats  # each worker's posterior probability
    convergence: Convergence

    def tidy(self) -> pd.DataFrame:
        """The 66 parameters. Errors are by the delta method; 95% intervals are formed on the search's scale."""
        point, error = _search_point(self.economy), np.sqrt(np.diag(self.covariance))
        inside = (point > _LOWER + STEP) & (point < _UPPER - STEP)
        status = np.where(self.free, np.where(inside, "estimated", "at a bound"), "fixed")
        error[error == 0] = np.nan
        slope = (_from_search(point + STEP) - _from_search(point - STEP)) / (2 * STEP)
        ends = [np.clip(point + sign * 1.96 * np.nan_to_num(error), _LOWER, _UPPER) for sign in (-1, 1)]
        lower, upper = (np.where(np.isnan(error), np.nan, _from_search(end)) for end in ends)
        frame = self.economy.tidy().rename(columns={"value": "estimate"})
        frame = frame.assign(std_error=slope * error, lower=lower, upper=upper, status=status)
        return frame[ESTIMABLE].reset_index(drop=True)

    def draws(self, count: int, seed: int = 0) -> tuple[list[Economy], int]:
        """Economies from the estimate's normal distribution, and how many more were drawn that describe no model."""
        random, point, varies = np.random.default_rng(seed), _search_point(self.economy), np.diag(self.covariance) > 0
        root = np.linalg.cholesky(self.covariance[np.ix_(varies, varies)])
        kept: list[Economy] = []
        rejected = 0
        while len(kept) < count:
            drawn = point.copy()
            drawn[varies] += root @ random.normal(size=len(root))
            economy = _moved(self.economy, np.clip(drawn, _LOWER, _UPPER), varies)
            if economy.problem() is None:
                kept.append(economy)
            elif (rejected := rejected + 1) > 20 * count:
                raise NotIdentifiedError("Most draws imply offer rates above one. Fix `reach`, or set draws to 0.")
        return kept, rejected


def neutral_start(panel: Panel) -> Economy:
    """A start that knows only the level of early wages: no class differs, and the types only in their intercept."""
    early = panel.wages[:, :8]
    if np.isnan(early).all():
        raise NotIdentifiedError("No wage is observed in anyone's first two years. Add wages, or start from a preset.")
    level = np.nanmean(early)
    values = {"intercept": [[level - 0.3], [level + 0.1]], "learning": 0.04, "reward": 1, "curvature": 1}
    values |= {"quadratic": -0.001, "cubic": 0, "job_offers": 0.2, "unemployed_offers": 0.25, "reach": 0.1}
    values |= {"own_class_reach": 1, "layoff": 0.02, "amenity": 0, "benefit": 0, "low_share": 0.5, "match_sd": 0.25}
    values |= {"moving_cost": 5, "moving_cost_slope": 0, "moving_cost_curve": 0, "noise_sd": 0.4}
    values |= {"unemployment_sd": 15, "switching_sd": 15, "moving_sd": 15, "entry_share": 1 / 3, "log_price": 0}
    return Economy.of(values)


def free_parameters(fixed: Collection[str]) -> Mask:
    """`fixed` names families, such as `reach`, or single parameters, such as `reach.large`."""
    for name in fixed:
        if name not in NAMES and name not in FAMILIES:
            raise InputError(f"fixed: '{name}' is not a parameter.{did_you_mean(name, [*FAMILIES, *NAMES])}")
    return ESTIMABLE & ~np.isin(NAMES, list(fixed)) & ~np.isin(FAMILY_OF, list(fixed))


def estimate(
    panel: Panel,
    start: Economy | None = None,
    fixed: Collection[str] = (),
    tolerance: float = 1e-3,
    max_iterations: int = 300,
    resume: Checkpoint | None = None,
    on_step: Callable[[Checkpoint], None] | None = None,
) -> Estimate:
    """Stops when g'H⁻¹g < `tolerance`, that is within √tolerance standard errors of a maximum in every direction."""
    free, likelihood = free_parameters(fixed), Likelihood(panel)
    _check_sample(panel, int(free.sum()))
    entry = np.bincount(panel.sizes[:, 0], minlength=3) / len(panel.lengths)
    base = (start or neutral_start(panel)).replace(entry_share=entry)
    if problem := base.problem():
        raise InputError(f"The starting values: {problem}. Correct them.")

    def by_worker(point: Floats) -> Floats:
        economy = _moved(base, point, free)
        try:
            return np.full(len(panel.lengths), -np.inf) if economy.problem() else likelihood(economy)
        except ConvergenceError:
            return np.full(len(panel.lengths), -np.inf)

    state = resume or Checkpoint(0, _search_point(base).tolist(), 1.0, -np.inf, np.inf)
    point, damping, iteration = np.array(state.point), state.damping, state.iteration
    level = by_worker(point)
    if not np.isfinite(level).all():
        raise InputError(
            f"The histories of persons {list_some(panel.people[~np.isfinite(level)])} have no chance at the "
            "starting values. Check their wages, or start elsewhere."
        )
    while True:
        scores = _scores(by_worker, point, level, free)
        slope = scores.sum(axis=0)
        active = free & ~((point <= _LOWER) & (slope < 0)) & ~((point >= _UPPER) & (slope > 0))
        gain = float(slope[active] @ np.linalg.lstsq(scores[:, active], np.ones(len(level)), rcond=1e-7)[0])
        if gain < tolerance:
            break
        found = _ascend(by_worker, point, level, scores, active, damping) if iteration < max_iterations else None
        if found is None:
            advice = (
                "Raise max_iterations" if iteration >= max_iterations else "Start elsewhere, or fix weak parameters"
            )
            raise ConvergenceError(
                f"The estimation did not converge: g'H⁻¹g is {gain:.1e} after {iteration} iterations, against a "
                f"tolerance of {tolerance:.0e}. {advice}."
            )
        (point, level, damping), iteration = found, iteration + 1
        if on_step:
            on_step(Checkpoint(iteration, point.tolist(), damping, float(level.sum()), gain))

    economy = _moved(base, point, free)
    # On a log or logit scale a bound stands for infinity, where the score says nothing.
    measured = free & (((point > _LOWER) & (point < _UPPER)) | ~(_LOG | _LOGIT))
    found_at = Estimate(
        economy,
        free,
        _covariance(scores, measured),
        float(level.sum()),
        likelihood.high_type(economy),
        Convergence(iteration, gain),
    )
    return _low_type_first(found_at)


def _check_sample(panel: Panel, parameters: int) -> None:
    if not parameters:
        raise InputError("Every parameter is fixed. Free at least one.")
    if len(panel.lengths) < 2 * parameters:
        raise NotIdentifiedError(
            f"{len(panel.lengths)} workers are too few for {parameters} parameters. Use at least two workers for "
            "each, or fix some."
        )
    for j, size in enumerate(SIZES):
        if np.isnan(panel.wages[panel.sizes == j]).all():
            raise NotIdentifiedError(f"No wage is observed in a {size} place. The model needs all three classes.")


def _scores(by_worker: Callable[[Floats], Floats], point: Floats, level: Floats, free: Mask) -> Floats:
    scores = np.zeros((len(level), len(point)))
    for place in np.flatnonzero(free):
        for step in (STEP, -STEP):  # backwards, where forwards leaves the model's range
            scores[:, place] = (by_worker(point + step * (np.arange(len(point)) == place)) - level) / step
            if np.isfinite(scores[:, place]).all():
                break
        else:
            raise ConvergenceError(f"The likelihood has no slope in {NAMES[place]}. Fix it, or start elsewhere.")
    return scores


def _ascend(
    by_worker: Callable[[Floats], Floats], point: Floats, level: Floats, scores: Floats, active: Mask, damping: float
) -> tuple[Floats, Floats, float] | None:
    """The best of several dampings and step lengths: each trial costs a fortieth of a set of scores."""
    information, slope = scores.T @ scores, scores.sum(axis=0)
    # Long early steps can swap the types in one class, which leads to a lower maximum. So while much is to be
    # gained without it, a heavy penalty keeps the gaps between the types, and their shares, as they started.
    loose = active & (point > _LOWER) & (point < _UPPER)
    apart = (np.eye(len(point)) - np.eye(len(point))[_TWIN])[loose & loose[_TWIN]]
    tied = information + 1e8 * (apart.T @ apart + np.diag(_SHARE))
    if slope[active] @ np.linalg.solve((tied + np.eye(len(point)))[np.ix_(active, active)], slope[active]) > FAR:
        information = tied

    def trial(damping: float, length: float) -> tuple[Floats, Floats, float]:
        moving, step = active.copy(), np.zeros(len(point))
        while True:  # a parameter that would cross its bound stops there, and the others are solved for again
            block = information[np.ix_(moving, moving)] + damping * np.eye(moving.sum())
            step[moving] = np.linalg.solve(block, (length * slope - information @ (step * ~moving))[moving])
            inside = np.clip(point + step, _LOWER, _UPPER)
            if not (crossed := moving & (inside != point + step)).any():
                return inside, by_worker(inside), damping
            step, moving = inside - point, moving & ~crossed

    def height(found: tuple[Floats, Floats, float]) -> float:
        return float(found[1].sum())

    while damping < 1e9:
        best = max((trial(max(damping * factor, 1e-4), 1.0) for factor in (0.2, 1, 5)), key=height)
        for factor in (1.6, 0.6):  # far from the maximum, BHHH's steps are many times too short
            length = factor
            while 0.3 < length < 100 and height(further := trial(best[2], length)) > height(best):
                best, length = further, length * factor
        if height(best) > level.sum():
            return best
        damping *= 50
    return None


def _covariance(scores: Floats, measured: Mask) -> Floats:
    """The inverse of the scores' outer product."""
    _, singular, directions = np.linalg.svd(scores[:, measured], full_matrices=False)
    if (flat := singular < 1e-7 * singular.max(initial=1.0)).any():
        names = np.array(NAMES)[measured][np.abs(directions[flat]).max(axis=0) > 0.2]
        raise NotIdentifiedError(f"The histories do not identify {list_some(names)}. List them under `fixed`.")
    covariance = np.zeros((len(measured), len(measured)))
    covariance[np.ix_(measured, measured)] = directions.T / singular**2 @ directions
    return covariance


def _low_type_first(found: Estimate) -> Estimate:
    """The likelihood does not know the types' names: call low the one whose entrants' mean intercept is lower."""
    economy = found.economy
    low, high = economy["intercept"] @ economy["entry_share"]
    if low <= high:
        return found
    sign = np.where(_SHARE, -1.0, 1.0)
    return Estimate(
        economy.with_vector(economy.vector()[_TWIN]).replace(low_share=1 - economy["low_share"]),
        found.free[_TWIN],
        found.covariance[np.ix_(_TWIN, _TWIN)] * np.outer(sign, sign),
        found.log_likelihood,
        1 - found.high_type,
        found.convergence,
    )
