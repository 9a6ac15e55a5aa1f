"""The commuting part's files and each rule's settings."""

from pathlib import Path

from spatialmw.commuting.settings import DEMO_INPUTS, DEMO_STATES, CommutingStudy, Sources
from spatialmw.config.agencies import Shelf
from spatialmw.config.files import TableFile
from spatialmw.pipeline.plan import Plan, settings

JOBS = "bea/CAEMP25N/CAEMP25N_{state}_2001_2022.csv"
FIRST_YEAR_OF_JOBS = 2001


def _with_jobs(study: CommutingStudy, shelf: Shelf) -> CommutingStudy:
    """CAEMP25N is read if it is there, and is fetched with the profiles, whose current release has no jobs."""
    profiles = study.profiles()
    available = shelf.holds if all(map(shelf.holds, profiles)) else shelf.has
    for name in (f"{JOBS}.gz", JOBS) if study.year >= FIRST_YEAR_OF_JOBS else ():
        inputs = study.inputs.model_copy(update={"jobs": TableFile(path=Path(name))})
        fuller = study.model_copy(update={"inputs": inputs})
        if all(map(available, fuller.profiles()[len(profiles) :])):
            return fuller
    return study


class CommutingPlan:
    def __init__(self, plan: Plan, study: CommutingStudy) -> None:
        self.demo = plan.study.demo is not None
        if self.demo:
            study = study.model_copy(update={"inputs": DEMO_INPUTS, "states": tuple(DEMO_STATES)})
        elif study.inputs.jobs is None:
            study = _with_jobs(study, Shelf(plan.data_dir, plan.study.download))
        self.study, self.folder = study.under(plan.data_dir), plan.results / "commuting"
        self.truth = plan.data_dir / "national/truth.json"
        self.simulated = plan.will_simulate([*self.study.files(), self.truth]) if self.demo else []
        self.raw = plan.raw(self.study.files())
        self.comparison = self.folder / ("versus_truth.csv" if self.demo else "versus_published.csv")
        boundaries = self.study.inputs.boundaries.path
        plan.add_to_report(
            "commuting",
            [self.comparison, *self.steps("fit", "sweep", "counterfactuals"), *plan.raw([boundaries])],
            boundaries=boundaries,
            comparison=self.comparison.name,
            parameters=study.parameters,
            sweep_percent=study.sweep_percent,
        )

    def steps(self, *names: str) -> list[Path]:
        return [self.folder / name for name in names]

    def settings(self, *names: str) -> str:
        return settings(**{name: getattr(self.study, name) for name in names})

    def sources(self) -> str:
        return self.settings(*Sources.model_fields)
