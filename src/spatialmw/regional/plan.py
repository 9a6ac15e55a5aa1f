"""The regional rules' files and settings."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from spatialmw.config.agencies import STATE_MINIMUMS_END, Shelf
from spatialmw.config.files import TableFile
from spatialmw.config.workers import WorkerSource
from spatialmw.pipeline.plan import Plan, settings
from spatialmw.regional.demo.layout import CPS_FILE, TRUTH_FILE, WORLDS
from spatialmw.regional.settings import MinimumWage, Panel, PanelSource, RegionalStudy

PROCESSES_PER_JOB = 25
UNDATED = "all"  # the job for files without `year:`, which may hold any years


@dataclass
class RegionalPlan:
    plan: Plan
    study: RegionalStudy

    def __post_init__(self) -> None:
        # Asked for now, so that the Snakefile can name every missing file before a job starts.
        self.tally_files = {
            (name, job): self._raw(*sources, *self._lookups(panel))
            for name, panel in self.study.panels.items()
            for job, sources in self._jobs(panel).items()
        }
        self.panel_files = {name: self._raw(panel.table, panel.covariates) for name, panel in self.study.panels.items()}

    @cached_property
    def folder(self) -> Path:
        return self.plan.results / "regional"

    @staticmethod
    def _jobs(panel: Panel) -> dict[str, list[WorkerSource]]:
        """A region's workers in one year must meet in one job, so files are grouped by year."""
        jobs: dict[str, list[WorkerSource]] = {}
        for source in panel.workers:
            jobs.setdefault(str(source.year or UNDATED), []).append(source)
        return jobs

    def _minimum_wage(self, panel: Panel) -> MinimumWage:
        """A file without `year:` may hold any year, so it gets the newer lists if they are there."""
        wage, years = panel.minimum_wage, [source.year for source in panel.workers]
        if not (wage.state and years):
            return wage
        shelf = Shelf(self.plan.data_dir, self.plan.study.download and all(years))
        lists = shelf.state_minimums(wage.state, (year or STATE_MINIMUMS_END + 1 for year in years))
        return wage.model_copy(update={"state": lists})

    def _lookups(self, panel: Panel) -> list[TableFile | None]:
        wage, crosswalk = self._minimum_wage(panel), panel.microregions if panel.regions == "microregion" else None
        return [crosswalk, panel.merge, panel.covariates, wage.federal, *(wage.state or ()), wage.brazil]

    def _raw(self, *files: TableFile | None) -> list[str]:
        placed = [file.under(self.plan.data_dir) for file in files if file]
        return self.plan.raw(
            path for file in placed for path in (file.files if isinstance(file, WorkerSource) else [file.path])
        )

    def tally_settings(self, name: str, job: str) -> str:
        panel = self.study.panels[name]
        source: dict[str, Any] = {key: getattr(panel, key) for key in PanelSource.model_fields}
        return settings(
            **source | {"workers": self._jobs(panel)[job], "minimum_wage": self._minimum_wage(panel)},
            data_dir=self.plan.data_dir,
            covariates=panel.covariates,
            prices=panel.prices,
            years=panel.estimate and (panel.estimate.before, panel.estimate.after),
            stratified=bool(self.plan.study.demo) and any(source.path == CPS_FILE for source in panel.workers),
        )

    def _tallies(self, name: str) -> list[Path]:
        return [self.folder / "tallies" / name / f"{job}.parquet" for job in self._jobs(self.study.panels[name])]

    def _world(self, panel: Panel) -> str | None:
        """The demo's world whose truth this panel estimates."""
        if not (self.plan.study.demo and panel.estimate):
            return None
        own = ({source.path for source in panel.workers}, (panel.estimate.before, panel.estimate.after))
        return next((name for name, world in WORLDS.items() if world == own), None)

    def analysis_files(self, name: str) -> list[str]:
        tallies = [path.with_suffix(suffix) for path in self._tallies(name) for suffix in (".parquet", ".json")]
        truth = [self.plan.data_dir / TRUTH_FILE] if self._world(self.study.panels[name]) else []
        return [*map(str, tallies + truth), *self.panel_files[name]]

    def analysis_settings(self, name: str) -> str:
        panel = self.study.panels[name]
        keys = ("table", "covariates", "prices", "sample", "estimate", "bias_check")
        return settings(
            **{key: getattr(panel, key) for key in keys},
            data_dir=self.plan.data_dir,
            tallies=self._tallies(name),
            simulated=self.plan.study.demo is not None,
            table_8=panel.regions == "microregion",
            world=self._world(panel),
        )

    def sweep_files(self) -> list[Path]:
        total = self.study.replicate.processes if self.study.replicate else 0
        starts = range(0, total, PROCESSES_PER_JOB)
        return [self.folder / f"sweep/{start}-{min(start + PROCESSES_PER_JOB, total)}.parquet" for start in starts]

    def result_files(self) -> list[Path]:
        files = [self.folder / "panels" / name for name in self.study.panels]
        files += [self.folder / f"experiments/{name}.csv" for name in self.study.experiments]
        return files + [self.folder / "versus_published.csv"] * bool(self.study.replicate)
