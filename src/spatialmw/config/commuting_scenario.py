"""`model: commuting`."""

from typing import Self

from pydantic import Field, model_validator

from spatialmw.config.base import Settings
from spatialmw.config.commuting import Parameters, Shock
from spatialmw.config.files import TableFile
from spatialmw.config.scenario import Scenario


class CommutingTables(Settings):
    flows: TableFile | None = None
    locations: TableFile | None = None
    trade_shares: TableFile | None = None
    economy: TableFile | None = None
    boundaries: TableFile | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.economy and (self.flows or self.locations or self.trade_shares):
            raise ValueError("a saved `economy` holds its own tables. Remove it, or remove the tables")
        if not self.economy and not (self.flows and self.locations):
            raise ValueError("give both `flows` and `locations`, or a saved `economy`")
        return self


class CommutingScenario(Scenario):
    data: CommutingTables
    parameters: Parameters = Field(default_factory=Parameters)
    shocks: tuple[Shock, ...] = ()
