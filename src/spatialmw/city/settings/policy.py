"""What can be asked of a city scenario beyond its answer: intervals, evidence on bite, and a policy curve."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spatialmw.city.settings.parameters import Parameters
from spatialmw.config.base import Codes, Number, OneOrMany, Positive, Settings
from spatialmw.config.workers import WorkerSource

PUBLISHED_BORDER_ELASTICITY = -0.25  # Pérez Pérez (2022), table 1
STRAINED_MARKUP = 0.25  # a recruiting cost, as a share of the wage, beyond which results carry a warning
BiteSource = Literal["cps", "border"]


class Uncertainty(Settings):
    draws: Annotated[int, Field(le=100_000)] = 200
    level: Annotated[Number, Field(ge=0.5, lt=1)] = 0.9
    seed: Annotated[int, Field(ge=0)] = 0
    epsilon_std_error: Annotated[Number, Field(ge=0)] | None = None  # by default the estimate's own
    sampled_share: Annotated[Number, Field(gt=0, le=1)] = 1.0  # of workers, where flows are a weighted survey

    @model_validator(mode="after")
    def _enough_draws(self) -> Self:
        if self.draws < (least := round(4 / (1 - self.level))):
            raise ValueError(f"{self.draws} draws cannot place the ends of the interval. Use {least} or more")
        return self


class Evidence(Settings):
    border_elasticity: Number = PUBLISHED_BORDER_ELASTICITY
    cps: Annotated[tuple[WorkerSource, ...], OneOrMany] = ()
    year: Annotated[int, Field(ge=1900, le=2100)] | None = None  # of the flows; a study knows its own
    wage_growth: Annotated[Number, Field(gt=-0.5, lt=0.5)] | None = None


class PolicyCurve(Settings):
    city: Codes | None = None  # by default, where the scenario raises the minimum wage
    neighbours: Codes | None = None  # by default, the rest of the zone
    levels: Annotated[tuple[Positive, ...], Field(min_length=2, max_length=200)] | None = None


def check_bite_source(source: BiteSource | None, parameters: Parameters, evidence: Evidence | None) -> None:
    if source and "bite" in parameters.model_fields_set:
        raise ValueError("bite_from and parameters.bite both set the bite. Remove one")
    if source == "cps" and not (evidence and evidence.cps):
        raise ValueError("`bite_from: cps` needs a survey. Name its files in evidence.cps")
