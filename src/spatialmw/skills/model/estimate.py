"""The elasticities, from ratios of high to low skill (marked ~), weighted by population.

supply         w̃ = κ + (1/θ − η_H + η_L) ñ − ũ     instrument: the industry mix
demand         ñ = −ρ w̃ + ρφ log n_H + ρ β̃         instruments: ũ and the quality of life
agglomeration  log A = α log n + log Ā              instrument: log ū_H
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd
from pydantic import ValidationError

from spatialmw.config.solver import Solver
from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.linear import fit_linear
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats
from spatialmw.skills.model.economy import Economy
from spatialmw.skills.model.invert import invert
from spatialmw.skills.settings import ELASTICITIES, Parameters

WEAK_BELOW = 10.0  # first-stage F
EQUATIONS = {  # the outcome, the endogenous regressors and the instruments
    "supply": ("premium", ["skill_ratio"], ["industry_instrument"]),
    "demand": ("skill_ratio", ["premium", "high_workers"], ["relative_amenity", "quality_of_life"]),
    "agglomeration": ("productivity", ["population"], ["high_amenity"]),
}


@dataclass(frozen=True)
class Elasticities:
    parameters: Parameters  # to use: the estimates that can be trusted, and the given values for the rest
    fits: dict[tuple[str, str], Fit]  # by equation, and OLS or IV
    table: pd.DataFrame
    notes: tuple[Note, ...]

    def tidy(self) -> pd.DataFrame:
        """One row an elasticity: ols, iv, their errors, first_stage_f, the value used and its source."""
        return self.table.copy()


def estimate_elasticities(
    economy: Economy,
    industry_instrument: Floats | None = None,
    quality_of_life: Floats | None = None,
    parameters: Parameters | None = None,
    free: Collection[str] = ELASTICITIES,
    solver: Solver | None = None,
) -> Elasticities:
    """Each of `free` takes its IV estimate, unless an instrument is absent or weak or the estimate is out of range."""
    (high, low), (high_wage, low_wage) = np.log(economy.workers), np.log(economy.wages)
    frame = pd.DataFrame({"premium": high_wage - low_wage, "skill_ratio": high - low, "high_workers": high})
    frame = frame.assign(weight=economy.population, population=np.log(economy.population))
    for name, values in {"industry_instrument": industry_instrument, "quality_of_life": quality_of_life}.items():
        if values is not None and np.isfinite(values).any():
            frame[name] = np.asarray(values)
    steps = _Steps(parameters or Parameters(), free)
    spillover = steps.parameters.eta_high - steps.parameters.eta_low
    steps.estimate(frame, "supply", ["theta"])
    frame["relative_amenity"] = (1 / steps.parameters.theta - spillover) * frame["skill_ratio"] - frame["premium"]
    steps.estimate(frame, "demand", ["rho", "phi"])
    found = invert(economy, steps.parameters.replace(alpha=0), solver).fundamentals
    frame = frame.assign(productivity=found.log_productivity, high_amenity=found.log_amenity[0])
    steps.estimate(frame, "agglomeration", ["alpha"])
    return Elasticities(steps.parameters, steps.fits, pd.DataFrame(steps.rows), tuple(steps.notes))


class _Steps:
    """Each equation is estimated at the parameters that the earlier ones settled."""

    def __init__(self, parameters: Parameters, free: Collection[str]) -> None:
        self.parameters, self.free = parameters, free
        self.fits: dict[tuple[str, str], Fit] = {}
        self.rows: list[dict[str, object]] = []
        self.notes: list[Note] = []

    def estimate(self, frame: pd.DataFrame, equation: str, names: list[str]) -> None:
        outcome, endogenous, instruments = EQUATIONS[equation]
        ols = self.fits[equation, "OLS"] = fit_linear(frame, outcome, endogenous, weights="weight")
        iv, strength = None, np.nan
        if absent := [name for name in instruments if name not in frame]:
            objection = f"its instrument ({absent[0]}) cannot be built from these data"
        else:
            iv = fit_linear(frame, outcome, endogenous=endogenous, instruments=instruments, weights="weight")
            self.fits[equation, "IV"] = iv
            strength = float(np.min([iv.first_stage_f.get(name, np.nan) for name in endogenous]))
            objection = self._objection(iv, names, strength)
            if lost := sum(iv.dropped.values()):
                self.notes.append(Note("dropped", f"No instrument, in the {equation} equation.", lost, "locations"))
        if objection and (kept := [name for name in names if name in self.free]):
            values = " and ".join(f"{getattr(self.parameters, name):g}" for name in kept)
            takes = "take the published values" if kept[1:] else "takes the published value"
            self.notes.append(Note("warning", f"{' and '.join(kept)} {takes}, {values}: {objection}."))
        for name in names:
            (plain, plain_error), (value, error) = self._elasticity(ols, name), self._elasticity(iv, name)
            source = "published" if objection else "estimated"
            if name not in self.free:
                source = "set"
            elif not objection:
                self.parameters = self.parameters.replace(**{name: value})
            row = {"parameter": name, "ols": plain, "ols_error": plain_error, "iv": value, "iv_error": error}
            self.rows.append(
                row | {"first_stage_f": strength, "used": getattr(self.parameters, name), "source": source}
            )

    def _objection(self, fit: Fit, names: list[str], strength: float) -> str:
        if np.isnan(strength):
            return "the data do not identify it"
        if strength < WEAK_BELOW:
            return f"the first-stage F is {strength:.1f}, below {WEAK_BELOW:g}"
        values = {name: self._elasticity(fit, name)[0] for name in names}
        try:
            self.parameters.replace(**values)
        except ValidationError:
            return f"the estimate of {names[0]}, {values[names[0]]:.3g}, is outside the model's range"
        return ""

    def _elasticity(self, fit: Fit | None, name: str) -> tuple[float, float]:
        """The value, and its standard error by the delta method."""
        if fit is None:
            return np.nan, np.nan
        first, second = fit.coefficients[:2]
        with np.errstate(all="ignore"):
            theta = 1 / (first + self.parameters.eta_high - self.parameters.eta_low)
            value, slopes = {
                "theta": (theta, [-(theta**2)]),
                "rho": (-first, [-1.0]),
                "phi": (-second / first, [second / first**2, -1 / first]),
                "alpha": (first, [1.0]),
            }[name]
            gradient = np.array(slopes)
            return float(value), float(np.sqrt(gradient @ fit.covariance[: len(slopes), : len(slopes)] @ gradient))
