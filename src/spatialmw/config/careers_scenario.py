"""`model: careers`."""

from typing import Annotated, Literal

from pydantic import Field

from spatialmw.config.base import OneOrMany
from spatialmw.config.careers import Careers, Channel, Overrides, Preset, Seed, Shock
from spatialmw.config.scenario import Scenario


class CareersScenario(Scenario):
    preset: Preset
    parameters: Overrides = Field(default_factory=dict)
    mobility: Literal["free", "restricted"] = "free"
    equalize: Annotated[tuple[Channel, ...], OneOrMany] = ()
    shocks: tuple[Shock, ...] = ()
    careers: Careers = 100_000
    seed: Seed = 0
