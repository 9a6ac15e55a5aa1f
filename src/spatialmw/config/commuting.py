"""The commuting model's parameters and shocks. Defaults are those of Monte, Redding and Rossi-Hansberg (2015)."""

import math
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from spatialmw.config.base import Codes, Number, Positive, Replaceable, Settings, Unbounded


class Parameters(Replaceable):
    epsilon: Annotated[Number, Field(gt=1)] = 3.3
    sigma: Annotated[Number, Field(gt=1)] = 4.0
    goods_share: Annotated[Number, Field(gt=0, le=1)] = 0.6
    # Of trade flows, which fall with distance. Papers print it with either sign.
    distance_elasticity: Annotated[Number, Field(ge=-10, le=10), AfterValidator(abs)] = 1.29
    own_distance: Positive = 2 / 3  # in radii of a disc with the location's area
    housing_elasticity: Annotated[Number, Field(ge=0)] = 0.0
    agglomeration: Annotated[Number, Field(gt=-1, lt=1)] = 0.0


class Shock(Settings):
    variable: Literal["productivity", "trade_cost", "commuting_cost", "amenity"]
    where: Codes | None = None
    percent: Annotated[Unbounded, Field(gt=-100)]

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if self.percent == math.inf and not self.variable.endswith("_cost"):
            raise ValueError("only a cost can rise by `.inf`. Give a finite percent")
        return self
