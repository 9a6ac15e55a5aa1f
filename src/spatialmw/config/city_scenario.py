"""`model: city`."""

from typing import Literal

from pydantic import Field

from spatialmw.config.base import Settings
from spatialmw.config.city import Parameters, Shock
from spatialmw.config.files import TableFile
from spatialmw.config.scenario import Scenario


class CityTables(Settings):
    flows: TableFile
    locations: TableFile
    labor: TableFile


class CityScenario(Scenario):
    data: CityTables
    baseline: Literal["observed", "fitted"] = "observed"
    parameters: Parameters = Field(default_factory=Parameters)
    shocks: tuple[Shock, ...] = ()
