"""`model: skills`."""

from pydantic import Field

from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.config.scenario import Scenario
from spatialmw.config.skills import GreatCircle, Parameters, Shock, Starts


class SkillsTables(Settings):
    locations: TableFile
    trade_costs: TableFile | None = None


class SkillsScenario(Scenario):
    data: SkillsTables
    parameters: Parameters = Field(default_factory=Parameters)
    great_circle: GreatCircle = Field(default_factory=GreatCircle)
    shocks: tuple[Shock, ...] = ()
    starts: Starts = 3
