"""Settings that every model's solver takes."""

from typing import Annotated

from pydantic import Field

from spatialmw.config.base import Number, Settings


class Solver(Settings):
    tolerance: Annotated[Number, Field(gt=0, le=1e-2)] = 1e-10
    max_iterations: Annotated[int, Field(ge=1)] = 500
