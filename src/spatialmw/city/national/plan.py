"""The raw files and the settings of each of the national study's steps."""

from pathlib import Path

from spatialmw.city.national.settings import NationalStudy
from spatialmw.city.settings.zone import Inputs
from spatialmw.config import agencies
from spatialmw.config.files import TableFile
from spatialmw.config.lodes import Lodes
from spatialmw.pipeline.plan import Plan, settings


def _under(root: Path, files: tuple[TableFile, ...]) -> tuple[TableFile, ...]:
    return tuple(file.under(root) for file in files)


class NationalPlan:
    def __init__(self, plan: Plan, study: NationalStudy) -> None:
        self.study, self.folder, self.data_dir = study, plan.results / "national", plan.data_dir
        inputs, root = study.inputs, plan.data_dir
        shelf = agencies.Shelf(root, plan.study.download)
        land = inputs.land_area
        if "land_area" not in inputs.model_fields_set and study.lodes and study.lodes.version == 8:
            # A block's code names its county of the census year, and the default outlines are those counties'.
            land = (shelf.best(*land, agencies.COUNTIES_2025),)
        self.inputs = Inputs(
            laus=inputs.under(root).laus_in(study.laus_year or study.year),
            state_minimum_wage=_under(root, shelf.state_minimums(inputs.state_minimum_wage, [study.year])),
            federal_minimum_wage=inputs.federal_minimum_wage.under(root),
            local_minimum_wage=inputs.local_minimum_wage and _under(root, inputs.local_minimum_wage),
            replacement_rates=_under(root, inputs.replacement_rates),
            land_area=_under(root, land),
        )
        places = inputs.county_places or (agencies.COUNTY_PLACES if shelf.has(agencies.COUNTY_PLACES) else None)
        self.county_places = places.under(root) if places and inputs.local_minimum_wage else None
        self.survey = study.survey and study.survey.under(root)
        self.boundaries = root / inputs.boundaries.expanduser()

        self.lodes = {state: self._lodes_paths(state) for state in study.states} if study.lodes else {}
        self.absent = [path.name for paths in self.lodes.values() for path in paths if not path.is_file()]
        if self.absent and study.shares and study.lodes and not study.lodes.required:
            self.lodes = {}
        self.acs = None if self.lodes else inputs.acs_flows.under(root)

        self.state_files = {state: plan.raw(paths) for state, paths in self.lodes.items()}
        self.regions = None  # only Connecticut's crosswalk tells its blocks' planning regions
        if "ct" in self.lodes and study.lodes and study.lodes.version == 8 and land != (agencies.COUNTIES_2010,):
            crosswalk = self.lodes["ct"][0].with_name("ct_xwalk.csv.gz")
            if shelf.has(TableFile(path=crosswalk.absolute())):
                self.regions = crosswalk
                self.state_files = {state: files + plan.raw([crosswalk]) for state, files in self.state_files.items()}
        self.state_flows = [str(self.folder / f"states/{state}.parquet") for state in self.lodes]
        sources = [self.acs, self.inputs.laus, self.county_places, *self.inputs.land_area, *self.inputs.wage_lists]
        sources += self.inputs.replacement_rates if study.labor.replacement_rate is None else ()
        self.table_files = plan.raw(file.path for file in sources if file) + self.state_flows
        self.survey_files = plan.raw(self.survey.workers.files if self.survey else ())

    def _lodes_paths(self, state: str) -> list[Path]:
        own = self.study.lodes
        assert own is not None
        lodes = Lodes(version=own.version, job_type=own.job_type, states=(state,), years=(own.year,))
        return [lodes.flows(self.data_dir, state, part, own.year) for part in ("main", "aux")]

    def state_settings(self, state: str) -> str:
        main, aux = self.lodes[state]
        return settings(state=state, main=main, aux=aux, regions=self.regions)

    def table_settings(self) -> str:
        study = self.study
        return settings(
            year=study.year,
            laus_year=study.laus_year or study.year,
            states=study.states,
            state_flows=self.state_flows,
            acs_flows=self.acs,
            shares=study.shares if self.acs else None,
            longest_commute_km=study.longest_commute_km,
            absent_lodes=self.absent,
            inputs=self.inputs,
            labor=study.labor,
            county_places=self.county_places,
            lodes=study.lodes and (study.lodes.version, study.lodes.job_type),
        )

    def scenario_settings(self, name: str) -> str:
        study = self.study
        return settings(
            scenario=study.scenarios[name],
            year=study.year,
            survey=self.survey,
            parameters=study.parameters,
            ranges=study.ranges,
            solver=study.solver,
        )
