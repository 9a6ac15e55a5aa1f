"""The raw files and the settings of the many-city steps."""

from spatialmw.city.many.settings import ManyCities, Treated
from spatialmw.city.plan import CityPlan
from spatialmw.pipeline.plan import settings


class ManyCitiesPlan:
    def __init__(self, city: CityPlan, many: ManyCities) -> None:
        self.folder = city.folder / "many"
        lodes, plan = city.city.lodes, city.plan
        crosswalks = {state: lodes.crosswalk(plan.data_dir, state) for state in lodes.states}
        self.zone_files = plan.raw([*crosswalks.values(), city.inputs.commuting_zones.path])
        self.find_settings = settings(
            crosswalks=crosswalks,
            version=lodes.version,
            county_from=lodes.county_from,
            treated=many.model_dump(include=set(Treated.model_fields)),
            commuting_zones=city.inputs.commuting_zones,
        )
        self.table_settings = city.table_settings(many.centres)
        self.rise_settings = settings(
            percents=many.percents,
            estimate_only=many.estimate_only or (),
            baseline=city.city.baseline,
            parameters=city.city.parameters,
            solver=city.city.solver,
            simulated=plan.study.demo is not None,
        )
        self.published = [city.folder / "versus_published.csv"] if many.versus_published else []
        names = ("zones.json", "built.json", "epsilon.json", "summary.json", "analysis/step.json")
        self.results = [self.folder / name for name in names]
