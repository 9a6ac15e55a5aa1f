"""The raw files and the settings of each of the national study's steps."""

from pathlib import Path

from spatialmw.city.national.settings import NationalStudy
from spatialmw.city.settings.zone import Inputs
from spatialmw.config.lodes import Lodes
from spatialmw.pipeline.plan import Plan, settings


class NationalPlan:
    def __init__(self, plan: Plan, study: NationalStudy) -> None:
        self.study, self.folder, self.data_dir = study, plan.results / "national", plan.data_dir
        inputs, root = study.inputs, plan.data_dir
        self.inputs = Inputs(
            laus=inputs.laus_in(study.laus_year or study.year).under(root),
            state_minimum_wage=inputs.state_minimum_wage.under(root),
            federal_minimum_wage=inputs.federal_minimum_wage.under(root),
            local_minimum_wage=inputs.local_minimum_wage.under(root) if inputs.local_minimum_wage else None,
            replacement_rates=tuple(file.under(root) for file in inputs.replacement_rates),
            land_area=tuple(file.under(root) for file in inputs.land_area),
        )
        self.survey = study.survey and study.survey.under(root)
        self.boundaries = root / inputs.boundaries.expanduser()

        self.lodes = {state: self._lodes_paths(state) for state in study.states} if study.lodes else {}
        self.absent = [path.name for paths in self.lodes.values() for path in paths if not path.is_file()]
        if self.absent and study.shares and study.lodes and not study.lodes.required:
            self.lodes = {}
        self.acs = None if self.lodes else inputs.acs_flows.under(root)

        self.state_files = {state: plan.raw(paths) for state, paths in self.lodes.items()}
        self.state_flows = [str(self.folder / f"states/{state}.parquet") for state in self.lodes]
        sources = [self.acs, self.inputs.laus, self.inputs.local_minimum_wage, *self.inputs.land_area]
        sources += [self.inputs.state_minimum_wage, self.inputs.federal_minimum_wage]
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
        return settings(state=state, main=main, aux=aux)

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
