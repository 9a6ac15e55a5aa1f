"""`model: city`."""

from typing import Self

from pydantic import Field, model_validator

from spatialmw.city.settings.parameters import POOLED_YEARS, Baseline, Parameters, PooledYears, Shock
from spatialmw.city.settings.policy import BiteSource, Evidence, PolicyCurve, Uncertainty, check_bite_source
from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.config.scenario import Scenario


class CityTables(Settings):
    flows: TableFile
    locations: TableFile
    labor: TableFile


class CityScenario(Scenario):
    data: CityTables
    baseline: Baseline = "observed"
    pooled_years: PooledYears = POOLED_YEARS
    parameters: Parameters = Field(default_factory=Parameters)
    shocks: tuple[Shock, ...] = ()
    uncertainty: Uncertainty | None = None
    evidence: Evidence | None = None
    bite_from: BiteSource | None = None
    policy_curve: PolicyCurve | None = None

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        check_bite_source(self.bite_from, self.parameters, self.evidence)
        return self

    def files(self) -> dict[str, TableFile]:
        surveys = self.evidence.cps if self.evidence else ()
        return super().files() | {f"cps_{number}": source for number, source in enumerate(surveys, 1)}
