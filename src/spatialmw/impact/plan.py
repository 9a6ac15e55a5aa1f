"""The raw files and the settings of each of the impact part's steps."""

from pathlib import Path

from spatialmw.city.demo.layout import demo_files
from spatialmw.config.files import TableFile
from spatialmw.config.workers import WorkerSource
from spatialmw.errors import InputError, did_you_mean
from spatialmw.impact.settings import ImpactStudy, Question, Sources
from spatialmw.pipeline.plan import Plan, settings

DEMO_SURVEY, DEMO_LAW = Path("impact/workers.csv"), Path("impact/state_minimums.csv")


class ImpactPlan:
    def __init__(self, plan: Plan, study: ImpactStudy) -> None:
        self.plan, self.study, self.folder, root = plan, study, plan.results / "impact", plan.data_dir
        self.inputs, city = study.inputs.under(root), getattr(plan.study, "city", None)
        self.demo_files = plan.will_simulate([root / DEMO_SURVEY, root / DEMO_LAW]) if plan.study.demo else []
        if plan.study.demo and city:  # its rules, which come later, write the demo's LODES files
            plan.will_simulate(demo_files(root))

        self.structural = None
        if name := study.structural:
            if name not in (known := city.scenarios if city else ()):
                hint = did_you_mean(name, known)
                raise InputError(f"impact.structural: '{name}' is not among city.scenarios.{hint} Add it there.")
            self.structural = plan.results / "city/scenarios" / name / "changes.csv"

        self.places, self.place_files = None, []
        if lodes := study.lodes:
            self.places = self.folder / "places"
            paths = [lodes.crosswalk(root, state) for state in sorted({*lodes.states, *study.home_states})]
            paths += [lodes.flows(root, own, part, lodes.years[0]) for own in lodes.states for part in ("main", "aux")]
            self.place_files = plan.raw([*paths, *_paths(self.inputs.areas, self.inputs.gazetteer)])
        self.sources = {name: getattr(self.inputs, name) for name in Sources.model_fields}
        self.answer_files = plan.raw(_paths(*self.sources.values()))
        self.answer_files += [
            str(path) for path in (self.places and self.places / "step.json", self.structural) if path
        ]
        self.comparisons = study.versus_published and study.versus_published.under(root)
        self.lists = {name: self.sources[name] for name in ("state_minimum_wage", "federal_minimum_wage")}
        self.comparison_files = plan.raw(_paths(*dict(self.comparisons or {}).values(), *self.lists.values()))

    def place_settings(self) -> str:
        own = {"areas": self.inputs.areas, "gazetteer": self.inputs.gazetteer, "home_states": self.study.home_states}
        return settings(lodes=self.study.lodes, data_dir=self.plan.data_dir, **own)

    def answer_settings(self) -> str:
        return settings(
            question=self.study.model_dump(include=set(Question.model_fields)),
            sources=self.sources,
            places=self.places,
            structural=self.structural,
            simulated=self.plan.study.demo is not None,
        )

    def comparison_settings(self) -> str:
        return settings(**dict(self.comparisons or {}), **self.lists)


def _paths(*given: TableFile | tuple[TableFile, ...] | None) -> list[Path]:
    files = [file for own in given if own for file in (own if isinstance(own, tuple) else (own,))]
    return [path for file in files for path in (file.files if isinstance(file, WorkerSource) else [file.path])]
