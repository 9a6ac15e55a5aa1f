"""The raw files and the settings of each of the city part's steps."""

import json
from pathlib import Path
from typing import Any

from spatialmw.city.many.settings import Treated
from spatialmw.city.settings.study import CityStudy
from spatialmw.config.agencies import Shelf
from spatialmw.config.files import TableFile
from spatialmw.config.geography import Extent
from spatialmw.config.lodes import Lodes
from spatialmw.pipeline.plan import Plan, settings

# Only these parameters enter the inversion, so changing another does not repeat it.
INVERSION_PARAMETERS = {
    "epsilon",
    "substitution",
    "housing_share",
    "matching_elasticity",
    "recruiting_cost",
    "separation_rate",
}


class CityPlan:
    def __init__(self, plan: Plan, city: CityStudy) -> None:
        self.plan = plan
        self.city = city
        self.folder = plan.results / "city"
        self.zones = list(city.zones)
        self.scenarios = {name: city.zone_of(name) for name in city.scenarios}
        self.years = city.years
        self.own = city.flows and city.flows.under(plan.data_dir)
        places = any(zone.places for zone in (*city.zones.values(), city.many_cities) if zone)
        places |= bool(self.own and self.own.layout == "table")
        shelf = Shelf(plan.data_dir, plan.study.download and not plan.study.demo)
        self.inputs = city.inputs.suited_to(city.lodes, self.years, shelf, places).under(plan.data_dir)

        zoned = city.many_cities or any(zone.commuting_zone_of for zone in city.zones.values())
        self.commuting_zones = self.inputs.commuting_zones if zoned else None
        self.zone_list = plan.raw([self.commuting_zones.path] if self.commuting_zones else [])
        if self.own:
            self.own_files = plan.raw([self.own.table.path, self.own.locations.path])
        else:
            self.block_files = plan.raw(self.crosswalks().values()) + self.zone_list
            self.flow_files = {year: plan.raw(self._flows(year)) for year in self.years}
        surveys = self.inputs.microdata or ()
        self.microdata_files = plan.raw(dict.fromkeys(path for survey in surveys for path in survey.files))
        self.surveyed = [str(self.folder / f"microdata.{kind}") for kind in ("parquet", "json")] if surveys else []
        self.table_files = plan.raw(file.path for file in self._table_sources()) + self.surveyed
        self.evidence = city.evidence and city.evidence.under(plan.data_dir).model_copy(
            update={"year": max(self.years)}
        )
        cps = self.evidence.cps if self.evidence and self.scenarios else ()
        self.evidence_files = plan.raw(path for source in cps for path in source.files)
        self.survey = [str(self.folder / "survey/step.json")] if cps else []

    @property
    def lodes(self) -> Lodes:
        assert self.city.lodes is not None
        return self.city.lodes

    def crosswalks(self) -> dict[str, Path]:
        return {state: self.lodes.crosswalk(self.plan.data_dir, state) for state in self.lodes.states}

    def _flows(self, year: int) -> dict[Path, tuple[str, str]]:
        parts = [(state, part) for state in self.lodes.states for part in ("main", "aux")]
        return {self.lodes.flows(self.plan.data_dir, state, part, year): (state, part) for state, part in parts}

    def _table_sources(self) -> list[TableFile]:
        inputs = self.inputs
        sources = [*map(inputs.laus_in, () if inputs.microdata else self.years), *inputs.land_area, *inputs.wage_lists]
        sources += inputs.separations or ()
        return sources + (list(inputs.replacement_rates) if self.city.labor.replacement_rate is None else [])

    def block_settings(self, zone: str) -> str:
        return settings(
            crosswalks=list(self.crosswalks().values()),
            version=self.lodes.version,
            county_from=self.lodes.county_from,
            extent=self._extent(zone),
            commuting_zones=self.commuting_zones if self.city.zones[zone].commuting_zone_of else None,
        )

    def _extent(self, zone: str) -> dict[str, Any]:
        return self.city.zones[zone].model_dump(include=set(Extent.model_fields))

    def flow_settings(self, year: int) -> str:
        return settings(**{str(path): owner for path, owner in self._flows(year).items()})

    def own_table_settings(self) -> str:
        many = self.city.many_cities
        return settings(
            tables=json.loads(self.table_settings()),
            zones={zone: self._extent(zone) for zone in self.zones},
            treated=many and many.model_dump(include=set(Treated.model_fields)),
            commuting_zones=self.commuting_zones,
        )

    def table_settings(self, centres: str = "residents") -> str:
        inputs = self.inputs.model_dump(exclude={"commuting_zones", "microdata"})
        surveyed = self.surveyed[0] if self.surveyed else None
        return settings(
            years=self.years,
            centres=centres,
            inputs=inputs,
            labor=self.city.labor,
            surveyed=surveyed,
            states=() if self.own else self.lodes.states,
            lodes=None if self.own else (self.lodes.version, self.lodes.job_type),
        )

    def inversion_settings(self) -> str:
        return settings(**self.city.parameters.model_dump(include=INVERSION_PARAMETERS))

    def scenario_settings(self, name: str) -> str:
        scenario = self.city.scenarios[name]
        return settings(
            title=scenario.title,
            simulated=self.plan.study.demo is not None,
            baseline=self.city.baseline_of(name),
            **({"pooled_years": self.city.pooled_years} if self.city.baseline_of(name) == "pooled" else {}),
            parameters=self.city.parameters_of(name),
            shocks=scenario.shocks,
            solver=self.city.solver,
            uncertainty=self.city.uncertainty,
            evidence=self.evidence,
            survey=self.folder / "survey" if self.survey else None,
            bite_from=scenario.bite_from,
            policy_curve=scenario.policy_curve,
        )

    def zone_folder(self, zone: str) -> str:
        return str(self.folder / "zones" / zone)

    def zone_files(self, zone: str, *names: str) -> list[str]:
        return [f"{self.zone_folder(zone)}/{name}" for name in names]

    def every_zone(self, *names: str) -> list[str]:
        return [file for zone in self.zones for file in self.zone_files(zone, *names)]

    def economy_files(self, zone: str, scenario: str | None = None) -> list[str]:
        """A zone's clean tables, and its estimate of ε unless the config supplies one."""
        parameters = self.city.parameters_of(scenario) if scenario else self.city.parameters
        estimate = ["epsilon.json"] if parameters.epsilon is None else []
        earlier = ["flows_by_year.parquet"] if scenario and self.city.baseline_of(scenario) == "pooled" else []
        return self.zone_files(zone, "flows.parquet", "locations.parquet", "labor.parquet", *earlier, *estimate)

    def result_files(self) -> list[str]:
        """What the report and the comparison with the truth read."""
        names = ("zone.json", "epsilon.json", "fit.json", "fundamentals.csv", "locations.parquet", "footprint.parquet")
        files = self.every_zone(*names)
        parts = ("summary.json", "analysis/step.json")
        return files + [str(self.folder / "scenarios" / name / part) for name in self.scenarios for part in parts]
