"""The files and settings of the careers part's rules."""

from pathlib import Path

from spatialmw.config.careers_study import CareersStudy, Simulation, files_in, placed_under
from spatialmw.errors import InputError
from spatialmw.pipeline.plan import Plan, settings

DEMO_TRUTH = "college"
DECOMPOSITION_FILES = ("counterfactuals.json", "counterfactuals.csv", "fit.csv", "wage_fit.csv", "profiles.csv")
REPLICATION_FILES = ("replication.json", "versus_published.csv", "published_counterfactuals.csv")


class CareersPlan:
    def __init__(self, plan: Plan, study: CareersStudy) -> None:
        self.study, self.demo, self.folder = study, plan.study.demo, plan.results / "careers"
        self.sources = placed_under(study.sources, plan.data_dir)
        self.has_histories = bool(study.histories or study.nlsy)
        self.demo_files: list[str] = []
        if self.demo and self.has_histories:
            if not (study.histories and study.price_index):
                raise InputError("careers: the demo writes `histories` and `price_index`. Name their files.")
            self.demo_files = plan.will_simulate(files_in(self.sources))
        self.truth_option = f"--truth {DEMO_TRUTH}" if self.demo else ""
        self.history_files = plan.raw(files_in(self.sources))
        self.samples = {name: placed_under(sample, plan.data_dir) for name, sample in study.wage_samples.items()}
        self.sample_files = {name: plan.raw(files_in(sample)) for name, sample in self.samples.items()}

    def demo_settings(self) -> str:
        assert self.demo
        return settings(truth=DEMO_TRUTH, workers=self.study.demo_workers, seed=self.demo.seed)

    @staticmethod
    def memory(simulation: Simulation) -> int:
        return 500 + simulation.careers // 200

    def result_files(self) -> list[Path]:
        names = ["histories.json", "wage_premia.csv"] if self.has_histories else []
        for group in self.study.estimate:
            names += [f"groups/{group}/{name}" for name in ("estimate.json", "parameters.csv", *DECOMPOSITION_FILES)]
        for sample in self.samples:
            names += [f"wage_samples/{sample}/{name}" for name in ("sample.json", "wage_premia.csv")]
        return [self.folder / name for name in (*names, *(REPLICATION_FILES if self.study.replicate else ()))]
