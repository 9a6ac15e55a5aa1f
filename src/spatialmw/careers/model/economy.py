"""The model's 66 parameters, their ranges, and the two facts that are taken from the data as they are."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any, Literal

import numpy as np
import pandas as pd

from spatialmw.careers.settings import SIZES, TYPES
from spatialmw.errors import InputError, did_you_mean
from spatialmw.numerics.arrays import Floats, Mask


@dataclass(frozen=True)
class Family:
    """Parameters that share a symbol. `unit` is a typical size; `least` and `most` bound an estimate."""

    symbol: str
    shape: tuple[int, ...]  # (type, size), (size,) or ()
    scale: Literal["linear", "log", "logit"] = "linear"
    unit: float = 1.0
    least: float = -np.inf
    most: float = np.inf
    normalised: bool = False  # the small class's value is fixed


FAMILIES = {
    "intercept": Family("β₀", (2, 3)),
    "learning": Family("β₁", (2, 3), unit=0.1),
    "reward": Family("θ", (3,), normalised=True),
    "curvature": Family("φ", (3,), normalised=True),
    "quadratic": Family("β₂", (), unit=0.005),
    "cubic": Family("β₃", (), unit=0.0002),
    "job_offers": Family("λ", (2, 3), "logit", least=1e-3, most=0.95),
    "unemployed_offers": Family("λᵘ", (2, 3), "logit", least=1e-3, most=0.95),
    "reach": Family("ρ", (3,), "log", least=1e-3, most=20),
    "own_class_reach": Family("γ", (), "log", least=0.01, most=100),
    # Linear, since quits can explain every separation and leave an estimate at zero.
    "layoff": Family("δ", (2, 3), unit=0.02, least=1e-6, most=0.9),
    "amenity": Family("α", (3,), normalised=True),
    "moving_cost": Family("C₀", (), unit=20),
    "moving_cost_slope": Family("C₁", (), unit=4),
    "moving_cost_curve": Family("C₂", (), unit=0.2),
    "benefit": Family("ln b", (2, 3), unit=2),
    "low_share": Family("π", (3,), "logit", least=0.005, most=0.995),
    "match_sd": Family("σ", (2, 3), "log", least=0.01, most=3),
    "unemployment_sd": Family("σU", (), "log", least=0.1, most=500),
    "switching_sd": Family("σS", (), "log", least=0.1, most=500),
    "moving_sd": Family("σM", (), "log", least=0.1, most=500),
    "noise_sd": Family("σu", (3,), "log", least=0.01, most=3),
}
GIVEN = {"entry_share": Family("", (3,)), "log_price": Family("", (3,))}
PROBABILITIES = ("job_offers", "unemployed_offers", "layoff", "low_share", "entry_share")


def _cells(name: str, family: Family) -> list[tuple[str, ...]]:
    return list(product([name], *[TYPES, SIZES][2 - len(family.shape) :]))


_CELLS = [cell for name, family in FAMILIES.items() for cell in _cells(name, family)]
NAMES = tuple(".".join(cell) for cell in _CELLS)
FAMILY_OF = tuple(cell[0] for cell in _CELLS)
ESTIMABLE: Mask = np.array([not (FAMILIES[cell[0]].normalised and cell[-1] == "small") for cell in _CELLS])


@dataclass(frozen=True)
class Economy:
    """`economy["layoff"][type, size]`. Build one with `preset` or `estimate`, and change it with `replace`."""

    values: Mapping[str, Floats]

    def __getitem__(self, name: str) -> Floats:
        return self.values[name]

    def replace(self, **changes: Any) -> "Economy":
        """A number stands for every class and type, and three numbers for both types."""
        known, values = FAMILIES | GIVEN, dict(self.values)
        for name, value in changes.items():
            if name not in known:
                raise InputError(f"'{name}' is not a parameter.{did_you_mean(name, known)} See docs/parts/careers.md.")
            try:
                values[name] = np.broadcast_to(np.array(value, dtype=float), known[name].shape)
            except (TypeError, ValueError):
                forms = ["a number", "[small, medium, large]", "[[low type's three], [high type's three]]"]
                raise InputError(f"{name} must be {' or '.join(forms[: len(known[name].shape) + 1])}.") from None
        return Economy(values)

    def vector(self) -> Floats:
        """In the order of `NAMES`."""
        return np.concatenate([self[name].ravel() for name in FAMILIES])

    def with_vector(self, vector: Floats) -> "Economy":
        values, start = dict(self.values), 0
        for name, family in FAMILIES.items():
            values[name] = vector[start : start + self[name].size].reshape(family.shape)
            start += self[name].size
        return Economy(values)

    def outside_offers(self) -> Floats:
        """R[j, k]: offers from another city of class k to a worker in class j, for each offer from his own."""
        return self["reach"] * np.where(np.eye(3), self["own_class_reach"], 1.0)

    def type_shares(self) -> Floats:
        """Entrants by (type, size); sums to one."""
        return np.array([self["low_share"], 1 - self["low_share"]]) * self["entry_share"] / self["entry_share"].sum()

    def problem(self) -> str | None:
        """Why these parameters describe no model, if they do not."""
        for name, value in self.values.items():
            if not np.isfinite(value).all():
                return f"{name} must be finite"
            if name in PROBABILITIES and (value.min() < 0 or value.max() > 1):
                return f"{name} must lie between 0 and 1"
            if name.endswith("_sd") and value.min() <= 0:
                return f"{name} must be above zero"
            if name.endswith("reach") and value.min() < 0:
                return f"{name} must not be negative"
        if abs(self["entry_share"].sum() - 1) > 0.011:
            return "entry_share must sum to one"
        if self["unemployed_offers"].min() == 0:
            return "unemployed_offers must be above zero, or nobody finds a job"
        for name in ("job_offers", "unemployed_offers"):
            if (most := (self[name] * (1 + self.outside_offers().sum(axis=1))).max()) > 1:
                return f"{name} and reach give an offer with probability {most:.2f}, above one"
        return None

    def tidy(self) -> pd.DataFrame:
        symbols = [FAMILIES[name].symbol for name in FAMILY_OF]
        return pd.DataFrame({"term": NAMES, "symbol": symbols, "value": self.vector()})

    def record(self) -> dict[str, Any]:
        return {name: value.tolist() for name, value in self.values.items()}

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Economy":
        return cls({}).replace(**values)
