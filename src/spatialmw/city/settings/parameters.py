"""The city model's parameters and shocks. Defaults are those of Pérez Pérez (2022), Table 6."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spatialmw.config.base import Codes, Number, Positive, Replaceable, Settings, Unbounded
from spatialmw.config.lodes import Group

Baseline = Literal["observed", "fitted", "pooled"]
PooledYears = Annotated[int, Field(ge=2)]  # the baseline year among them
POOLED_YEARS = 3


class Parameters(Replaceable):
    """`epsilon` has no default: left out, it is estimated from the flows."""

    epsilon: Annotated[Number, Field(gt=1)] | None = None
    substitution: Positive = 2.0
    housing_share: Annotated[Number, Field(ge=0, lt=1)] = 0.4
    matching_elasticity: Annotated[Number, Field(gt=0, lt=1)] = 0.5
    recruiting_cost: Annotated[Number, Field(ge=0)] = 0.025
    scale_elasticity: Annotated[Unbounded, Field(ge=0)] = 0.0
    bite: Annotated[Number, Field(ge=0)] = 1.0
    separation_rate: Positive = 0.1


class Shock(Settings):
    variable: Literal[
        "minimum_wage",
        "wage",
        "benefit",
        "commuting_cost",
        "residential_amenity",
        "workplace_amenity",
        "productivity",
    ]
    where: Codes | None = None
    group: Group | None = None
    percent: Annotated[Unbounded, Field(ge=-100)] | None = None
    level: Annotated[Number, Field(ge=0)] | None = None

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if (self.percent is None) == (self.level is None):
            raise ValueError("give either `percent` or `level`, and only one of them")
        if self.level is not None and self.variable not in ("minimum_wage", "wage", "benefit"):
            raise ValueError(f"{self.variable} has no level in dollars. Use `percent`")
        if self.percent == math.inf and self.variable != "commuting_cost":
            raise ValueError("only commuting_cost can rise by `.inf`. Give a finite percent")
        if self.percent == -100 and self.variable not in ("benefit", "commuting_cost"):
            raise ValueError(f"{self.variable} cannot fall to zero. Give a percent above -100")
        if self.level == 0 and self.variable == "wage":
            raise ValueError("a wage cannot be zero. Give a level above zero")
        if self.variable == "minimum_wage" and self.group not in (None, "low"):
            raise ValueError("the minimum wage applies to the low group. Use `variable: wage` for others")
        if self.variable == "commuting_cost" and self.group is not None:
            raise ValueError("commuting costs are the same for every group. Remove `group`")
        return self
