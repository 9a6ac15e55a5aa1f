"""The commuting part's files and each rule's settings."""

from pathlib import Path

from spatialmw.commuting.settings import DEMO_INPUTS, DEMO_STATES, CommutingStudy, Sources
from spatialmw.pipeline.plan import Plan, settings


class CommutingPlan:
    def __init__(self, plan: Plan, study: CommutingStudy) -> None:
        self.demo = plan.study.demo is not None
        if self.demo:
            study = study.model_copy(update={"inputs": DEMO_INPUTS, "states": tuple(DEMO_STATES)})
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
