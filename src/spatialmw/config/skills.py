"""The skills model's parameters and shocks. Defaults are those of Farrokhi and Jinkins (2019)."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spatialmw.config.base import Codes, Number, Positive, Replaceable, Settings, Unbounded

Group = Literal["high", "low"]
GROUPS: tuple[Group, ...] = ("high", "low")
ELASTICITIES = ("theta", "rho", "phi", "alpha")
Scale = Literal["margin", "factor", "power"]  # k times a cost d is 1 + k(d − 1), kd or d^k
Starts = Annotated[int, Field(ge=0, le=1000)]  # further starting points, as a check on uniqueness
NEAREST_TO_COBB_DOUGLAS = 0.01


class Parameters(Replaceable):
    sigma: Annotated[Number, Field(gt=1)] = 4.0
    goods_share: Annotated[Number, Field(gt=0, le=1)] = 0.645
    theta: Positive = 13.8
    rho: Positive = 3.276
    phi: Number = 0.112
    alpha: Number = 0.305
    eta_high: Number = 0.0
    eta_low: Number = 0.0

    @model_validator(mode="after")
    def _has_output(self) -> Self:
        if abs(self.rho - 1) < NEAREST_TO_COBB_DOUGLAS:
            raise ValueError("output has no limit as rho nears 1. Keep rho at least 0.01 away from 1")
        return self


class GreatCircle(Settings):
    """Trade costs from coordinates alone: exp(road_cost × kilometres / width_km)."""

    road_cost: Annotated[Number, Field(ge=0)] = 1.2526
    width_km: Positive = 4500.0  # of the contiguous United States, which is the unit of the paper's Table 4


class Shock(Settings):
    variable: Literal["productivity", "skill_bias", "amenity", "trade_cost"]
    where: Codes | None = None
    group: Group | None = None
    percent: Annotated[Unbounded, Field(ge=-100)]
    scale: Scale = "margin"

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        trade = self.variable == "trade_cost"
        if self.percent == math.inf and not trade:
            raise ValueError("only trade_cost can rise by `.inf`. Give a finite percent")
        if self.percent == -100 and (not trade or self.scale == "factor"):
            raise ValueError(f"{self.variable} cannot fall to zero. Give a percent above -100")
        if self.group is not None and self.variable != "amenity":
            raise ValueError("only amenity can differ by group. Remove `group`; skill_bias favours the high group")
        if self.scale != "margin" and not trade:
            raise ValueError("only trade_cost has a `scale`. Remove it")
        return self
