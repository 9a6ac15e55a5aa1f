"""The settings that every part's simulated economy shares."""

from typing import Annotated

from pydantic import Field

from spatialmw.config.base import Number, Settings


class Demo(Settings):
    seed: Annotated[int, Field(ge=0)] = 2022
    epsilon: Annotated[Number, Field(ge=2, le=25)] = 9.0
    jobs: Annotated[int, Field(ge=10_000, le=5_000_000)] = 400_000
