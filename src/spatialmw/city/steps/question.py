"""Everything that is asked of one city scenario, by a study or by `spatialmw solve`."""

from pathlib import Path
from typing import Any

from pydantic import Field

from spatialmw.city.settings.parameters import POOLED_YEARS, Baseline, Parameters, PooledYears, Shock
from spatialmw.city.settings.policy import BiteSource, Evidence, PolicyCurve, Uncertainty
from spatialmw.config.base import Settings
from spatialmw.config.solver import Solver


class Question(Settings):
    title: str | None = None
    simulated: bool = False
    baseline: Baseline = "observed"
    pooled_years: PooledYears = POOLED_YEARS
    parameters: Parameters = Field(default_factory=Parameters)
    shocks: tuple[Shock, ...] = ()
    solver: Solver = Field(default_factory=Solver)
    uncertainty: Uncertainty | None = None
    evidence: Evidence | None = None
    survey: Path | None = None  # where a study keeps the records of evidence.cps
    bite_from: BiteSource | None = None
    policy_curve: PolicyCurve | None = None

    @property
    def years(self) -> int:
        """How many years of flows the baseline takes."""
        return self.pooled_years if self.baseline == "pooled" else 1

    @property
    def method(self) -> dict[str, Any]:
        """The keywords that every way of solving takes."""
        return {"baseline": self.baseline, "solver": self.solver}
