"""The raw files and the settings of the many-city steps."""

from spatialmw.city.many.settings import ManyCities, Treated
from spatialmw.city.plan import CityPlan
from spatialmw.pipeline.plan import settings


class ManyCitiesPlan:
    def __init__(self, city: CityPlan, many: ManyCities) -> None:
        self.folder = city.folder / "many"
        self.city, self.many = city, many
        self.rise_settings = settings(
            percents=many.percents,
            estimate_only=many.estimate_only or (),
            baseline=city.city.baseline,
            pooled_years=city.city.pooled_years,
            parameters=city.city.parameters,
            solver=city.city.solver,
            simulated=city.plan.study.demo is not None,
        )
        self.published = [city.folder / "versus_published.csv"] if many.versus_published else []
        names = ("zones.json", "built.json", "epsilon.json", "summary.json", "analysis/step.json")
        self.results = [self.folder / name for name in names]

    @property
    def find_settings(self) -> str:
        return settings(
            crosswalks=self.city.crosswalks(),
            version=self.city.lodes.version,
            county_from=self.city.lodes.county_from,
            treated=self.many.model_dump(include=set(Treated.model_fields)),
            commuting_zones=self.city.commuting_zones,
        )
