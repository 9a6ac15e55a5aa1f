"""The files and settings of the careers part's rules."""

from pathlib import Path

from spatialmw.careers.settings import CareersStudy, Simulation, files_in
from spatialmw.config.files import TableFile
from spatialmw.errors import InputError
from spatialmw.pipeline.plan import Plan, published, settings

DEMO_TRUTH, DEMO_SCORES = "college", TableFile(path=Path("careers/test_scores.csv"))
DECOMPOSITION_FILES = published("counterfactuals", "counterfactuals", "fit", "wage_fit", "profiles", "ability")
ESTIMATE_FILES = published("estimate", "parameters", "types")
HISTORY_FILES, SAMPLE_FILES = published("histories", "wage_premia"), published("sample", "wage_premia")
REPLICATION_FILES = published("replication", "versus_published", "published_counterfactuals")


class CareersPlan:
    def __init__(self, plan: Plan, study: CareersStudy) -> None:
        self.study, self.demo, self.folder = study, plan.study.demo, plan.results / "careers"
        self.sources = study.sources.under(plan.data_dir)
        self.has_histories = bool(study.histories or study.nlsy)
        scores = study.test_scores or (DEMO_SCORES if self.demo and self.has_histories else None)
        self.scores = scores.under(plan.data_dir) if scores else None
        score_paths = files_in(self.scores) if self.scores else []
        self.demo_files: list[str] = []
        if self.demo and self.has_histories:
            if not (study.histories and study.price_index):
                raise InputError("careers: the demo writes `histories` and `price_index`. Name their files.")
            self.demo_files = plan.will_simulate(files_in(self.sources) + score_paths)
        self.truth_option = f"--truth {DEMO_TRUTH}" if self.demo else ""
        self.history_files, self.score_files = plan.raw(files_in(self.sources)), plan.raw(score_paths)
        self.samples = {name: sample.under(plan.data_dir) for name, sample in study.wage_samples.items()}
        self.sample_files = {name: plan.raw(files_in(sample)) for name, sample in self.samples.items()}

    def demo_settings(self) -> str:
        assert self.demo
        return settings(truth=DEMO_TRUTH, workers=self.study.demo_workers, seed=self.demo.seed)

    @staticmethod
    def memory(simulation: Simulation) -> int:
        return 500 + simulation.careers // 200

    def result_files(self) -> list[Path]:
        names = list(HISTORY_FILES) if self.has_histories else []
        for group in self.study.estimate:
            names += [f"groups/{group}/{name}" for name in ESTIMATE_FILES + DECOMPOSITION_FILES]
        for sample in self.samples:
            names += [f"wage_samples/{sample}/{name}" for name in SAMPLE_FILES]
        return [self.folder / name for name in (*names, *(REPLICATION_FILES if self.study.replicate else ()))]
