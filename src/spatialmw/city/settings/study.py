"""The `city` section of a study."""

from typing import Self

from pydantic import Field, model_validator

from spatialmw.city.many.settings import ManyCities
from spatialmw.city.settings.flows import OwnFlows
from spatialmw.city.settings.parameters import POOLED_YEARS, Baseline, Parameters, PooledYears, Shock
from spatialmw.city.settings.policy import BiteSource, Evidence, PolicyCurve, Uncertainty, check_bite_source
from spatialmw.city.settings.zone import Inputs, Labor, Zone
from spatialmw.config.base import Name, Settings
from spatialmw.config.lodes import Lodes
from spatialmw.config.solver import Solver
from spatialmw.errors import did_you_mean


class StudyScenario(Settings):
    title: str | None = None
    zone: Name | None = None
    baseline: Baseline | None = None
    parameters: Parameters = Field(default_factory=Parameters)
    shocks: tuple[Shock, ...]
    bite_from: BiteSource | None = None
    policy_curve: PolicyCurve | None = None


class CityStudy(Settings):
    lodes: Lodes | None = None
    flows: OwnFlows | None = None
    inputs: Inputs = Field(default_factory=Inputs)
    labor: Labor = Field(default_factory=Labor)
    zones: dict[Name, Zone] = Field(default_factory=dict)
    many_cities: ManyCities | None = None
    baseline: Baseline = "observed"
    pooled_years: PooledYears = POOLED_YEARS
    parameters: Parameters = Field(default_factory=Parameters)
    solver: Solver = Field(default_factory=Solver)
    uncertainty: Uncertainty | None = None
    evidence: Evidence | None = None
    scenarios: dict[Name, StudyScenario] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if (self.lodes is None) == (self.flows is None):
            raise ValueError("the flows come from `lodes`, or from your own table under `flows`. Give one of the two")
        if len(self.years) == 1 and "pooled" in (self.baseline, *map(self.baseline_of, self.scenarios)):
            raise ValueError("`baseline: pooled` needs two years or more. Add earlier ones to `years`")
        for name, part in (*self.zones.items(), ("many_cities", self.many_cities)) if self.flows else ():
            own = {"geography", "centres", *(["places"] if isinstance(part, Zone) else [])}
            for key in sorted(own & (part.model_fields_set if part else set())):
                raise ValueError(f"'{name}' sets `{key}`, but flows.locations gives the locations. Remove it")
        if not self.zones and (self.scenarios or not self.many_cities):
            raise ValueError("there is no zone to study. Add `zones`, or `many_cities` without `scenarios`")
        for name, scenario in self.scenarios.items():
            check_bite_source(scenario.bite_from, scenario.parameters, self.evidence)
            if scenario.zone is None and len(self.zones) > 1:
                raise ValueError(f"scenario '{name}' names no zone. Add `zone:` with one of {', '.join(self.zones)}")
            if scenario.zone is not None and scenario.zone not in self.zones:
                hint = did_you_mean(scenario.zone, self.zones)
                raise ValueError(
                    f"scenario '{name}' has the unknown zone '{scenario.zone}'.{hint} Define it in `zones`"
                )
        if self.inputs.microdata is None and self.labor.wages is None:
            raise ValueError("mid and high wages are unknown. Set labor.wages, or measure them with inputs.microdata")
        if self.inputs.microdata and (self.labor.wages or "unemployment_ratios" in self.labor.model_fields_set):
            raise ValueError("inputs.microdata measures what labor.wages and unemployment_ratios assume. Remove those")
        if self.evidence and self.evidence.year is not None:
            raise ValueError("a study's year is the last of its `years`. Remove evidence.year")
        if self.labor.localities and self.inputs.local_minimum_wage is None:
            raise ValueError("labor.localities needs their dated changes. Set inputs.local_minimum_wage")
        return self

    @property
    def years(self) -> tuple[int, ...]:
        source = self.lodes or self.flows
        return source.years if source else ()

    def baseline_of(self, scenario: str) -> Baseline:
        return self.scenarios[scenario].baseline or self.baseline

    def zone_of(self, scenario: str) -> str:
        return self.scenarios[scenario].zone or next(iter(self.zones))

    def parameters_of(self, scenario: str) -> Parameters:
        return self.parameters.replace(**self.scenarios[scenario].parameters.model_dump(exclude_unset=True))
