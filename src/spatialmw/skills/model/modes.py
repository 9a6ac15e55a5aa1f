"""Trade costs from shippers' choices of mode, after Allen and Arkolakis (2014).

Mode m costs exp(variable_m · distance_m + fixed_m), times a draw whose dispersion is 1 / shape. With
v_m = shape · (variable_m · distance_m + fixed_m), its share is e^(−v_m) / Σ e^(−v) and the expected cost is
proportional to (Σ e^(−v))^(−1/shape). Shares give v; gravity, whose elasticity is 1 − σ, gives the shape.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.linear import fit_linear
from spatialmw.errors import ConvergenceError, NotIdentifiedError
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats, log_sum_exp

AA_SIGMA = 9.0  # Allen and Arkolakis's, at which the paper compares its costs with theirs


@dataclass(frozen=True)
class ModeCosts:
    modes: tuple[str, ...]  # the first has no fixed cost
    slopes: Floats  # of v; less the first mode's, where every mode has the same distances
    intercepts: Floats
    shape: float  # NaN where every mode has the same distances
    distance_cost: float  # of all goods together, per unit of the first mode's distance
    gravity: Fit
    notes: tuple[Note, ...]

    def tidy(self) -> pd.DataFrame:
        logit = {"mode": self.modes, "logit_slope": self.slopes, "logit_intercept": self.intercepts}
        return pd.DataFrame(logit | {"variable": self.slopes / self.shape, "fixed": self.intercepts / self.shape})

    def trade_costs(self, distances: Mapping[str, Floats]) -> Floats:
        """Expected iceberg costs, rescaled so that the smallest is one."""
        if np.isnan(self.shape):
            raise NotIdentifiedError("Mode costs need distances that differ by mode. Give a cost raster.")
        stacked = np.stack([distances[mode] for mode in self.modes], axis=-1)
        log_cost = -log_sum_exp(-self.slopes * stacked - self.intercepts, axis=-1) / self.shape
        return np.exp(log_cost - log_cost.min())


def estimate_mode_costs(
    flows: pd.DataFrame, distances: Mapping[str, Floats], sigma: float = 4.0, held_slope: float | None = None
) -> ModeCosts:
    """`flows` has origin, destination and the value sent by each mode; `distances` has each mode's, row for row.

    With `held_slope`, only each mode's mean share is matched, as in Allen and Arkolakis. The fixed costs can
    do that at any slopes, so every mode's is held at this one.
    """
    modes = tuple(distances)
    values, far = flows[list(modes)].to_numpy(float), np.column_stack(list(distances.values()))
    used = (values.sum(axis=1) > 0) & (flows["origin"] != flows["destination"]).to_numpy()
    values, far, pairs = values[used], far[used], flows.loc[used, ["origin", "destination"]]
    if unused := [mode for mode, total in zip(modes, values.sum(axis=0), strict=True) if total == 0]:
        raise NotIdentifiedError(f"Nothing is shipped between areas by {unused[0]}, so it has no cost. Add its flows.")
    alike = bool((far == far[:, :1]).all())
    slopes, intercepts = _fit_shares(values / values.sum(axis=1, keepdims=True), far, alike, held_slope)

    ease = log_sum_exp(-slopes * far - intercepts, axis=1)
    pairs = pairs.assign(log_value=np.log(values.sum(axis=1)), ease=ease, distance=far[:, 0])
    gravity = plain = fit_linear(pairs, "log_value", ["distance"], effects=["origin", "destination"])
    shape = np.nan
    if not alike:
        gravity = fit_linear(pairs, "log_value", ["ease"], effects=["origin", "destination"])
        if not gravity.coefficient("ease") > 0:
            raise NotIdentifiedError("Trade does not fall as shipping gets dearer. Check the rasters and the flows.")
        shape = (sigma - 1) / gravity.coefficient("ease")
        if (slopes <= 0).any():
            mode = modes[int(np.argmin(slopes))]
            raise NotIdentifiedError(f"The cost of {mode} falls with distance. Check its raster, or leave rasters out.")
    lost = {"Area pairs with no shipments, or within one area.": int((~used).sum())}
    lost["Area pairs whose origin or destination has no other, in gravity."] = sum(gravity.dropped.values())
    notes = tuple(Note("dropped", text, count, "pairs") for text, count in lost.items() if count)
    return ModeCosts(modes, slopes, intercepts, shape, plain.coefficient("distance") / (1 - sigma), gravity, notes)


def _fit_shares(shares: Floats, far: Floats, alike: bool, held_slope: float | None) -> tuple[Floats, Floats]:
    """Least squares on the shares. With one distance for all, they tell only the differences between slopes."""
    from scipy.optimize import least_squares

    modes = far.shape[1]
    free = np.ones(2 * modes, dtype=bool)
    free[0], free[modes] = not alike, False
    free[:modes] &= held_slope is None
    start = np.append(np.full(modes, held_slope or 0.0), np.log(shares[:, 0].mean() / shares.mean(axis=0)))

    def unpack(guess: Floats) -> Floats:
        both = start.copy()
        both[free] = guess
        return both.reshape(2, modes)

    def errors(guess: Floats) -> Floats:
        slopes, intercepts = unpack(guess)
        appeal = -slopes * far - intercepts
        gaps = np.exp(appeal - log_sum_exp(appeal, axis=1)[:, None]) - shares
        return gaps.ravel() if held_slope is None else gaps.mean(axis=0)

    fit = least_squares(errors, start[free], xtol=1e-13, ftol=1e-13, gtol=1e-13)
    if not fit.success:
        raise ConvergenceError("The fit of mode shares did not converge. Check that the rasters match the flows.")
    if np.linalg.matrix_rank(fit.jac, rtol=1e-7) < free.sum():
        raise NotIdentifiedError("The flows do not tell the modes' costs apart. Add area pairs, or vary the rasters.")
    slopes, intercepts = unpack(fit.x)
    return slopes, intercepts


def compare_mode_costs(flows: pd.DataFrame, distances: Mapping[str, Floats]) -> tuple[pd.DataFrame, list[Note]]:
    """Tables 15 and 16: mode costs under other data and objectives, and the spread of the costs between areas."""
    road, between, rows, notes = next(iter(distances)), flows["origin"] != flows["destination"], [], []
    variants = {
        "Least squares": (1, None),
        "Truck values doubled": (2, None),
        "Mean shares, slopes of 1": (1, 1.0),
        "Mean shares, slopes of 5": (1, 5.0),
    }
    for variant, (trucks, held_slope) in variants.items():
        try:
            found = estimate_mode_costs(flows.assign(**{road: trucks * flows[road]}), distances, AA_SIGMA, held_slope)
        except (ConvergenceError, NotIdentifiedError) as error:
            notes.append(Note("dropped", f"Mode costs, variant '{variant}': {error}", 1, "variants"))
            continue
        costs = pd.Series(found.trade_costs(distances)[between]).agg(["mean", "median", "min", "max"])
        by_mode = found.tidy().melt("mode", ["variable", "fixed"], "kind")
        values = dict(zip(by_mode["kind"] + "_" + by_mode["mode"], by_mode["value"], strict=True))
        rows.append({"variant": variant, **values, **costs})
    return pd.DataFrame(rows), notes
