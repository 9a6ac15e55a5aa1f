"""The raw files and the settings of each of the border part's steps."""

from datetime import MAXYEAR
from pathlib import Path

from spatialmw.border.settings import BorderInputs, BorderStudy
from spatialmw.config.agencies import Shelf
from spatialmw.pipeline.plan import Plan, published, settings

SAMPLE_FILES = ("panel.parquet", "other_bands.parquet", "wages.parquet", "attrition.parquet", "crossings.parquet")


def placed_inputs(inputs: BorderInputs, data_dir: Path) -> BorderInputs:
    outlines = {name: data_dir / path.expanduser() for name, path in inputs if isinstance(path, Path)}
    return inputs.under(data_dir).model_copy(update=outlines)


class SamplePlan:
    """One sample's steps. A job sums a batch of states: each on its own, but all the demo's small ones at once."""

    def __init__(self, plan: Plan, border: BorderStudy, name: str) -> None:
        self.plan, self.border = plan, border
        self.folder = plan.results / "border" / name
        self.sample = sample = border.samples[name].under(plan.data_dir)
        lodes = sample.lodes
        lists = Shelf(plan.data_dir, plan.study.download).state_minimums(border.inputs.state_minimum_wage, lodes.years)
        self.inputs = placed_inputs(border.inputs.model_copy(update={"state_minimum_wage": lists}), plan.data_dir)
        self.crosswalks = {
            state: lodes.crosswalk(plan.data_dir, state) if sample.located else None for state in lodes.states
        }
        self.files = {
            state: [
                (year, part, lodes.flows(plan.data_dir, state, part, year))
                for year in lodes.years
                if year not in sample.unpublished.get(state, ())
                for part in sample.parts
            ]
            for state in lodes.states
        }
        published = [state for state, files in self.files.items() if files]
        self.batches = {"all": published} if plan.study.demo else {state: [state] for state in published}

        inputs = self.inputs
        tables = [*inputs.state_minimum_wage, inputs.federal_minimum_wage, *(inputs.local_minimum_wage or ())]
        tables += [*sample.laus_files(), *(control.table for control in sample.controls)]
        self.block_inputs = plan.raw(filter(None, [*self.crosswalks.values(), inputs.state_boundaries]))
        self.table_inputs = plan.raw(table.path for table in tables)
        self.flow_inputs = {
            batch: plan.raw(path for state in states for _, _, path in self.files[state])
            for batch, states in self.batches.items()
        }
        self.flow_outputs = [str(self.folder / "flows" / f"{batch}.parquet") for batch in self.batches]

    def block_settings(self) -> str:
        lodes = self.sample.lodes
        return settings(
            crosswalks=self.crosswalks,
            version=lodes.version,
            county_from=lodes.county_from,
            boundaries=self.inputs.state_boundaries,
        )

    def flow_settings(self, batch: str) -> str:
        return settings(files={state: self.files[state] for state in self.batches[batch]})

    def panel_settings(self) -> str:
        return settings(
            sample=self.sample.model_dump(exclude={"title", "poisson", "laus"}),
            inputs=self.inputs.model_dump(exclude={"state_boundaries", "county_boundaries"}),
            localities=self.border.localities,
            laus=self.sample.laus_files(),
            flows=self.flow_outputs,
            simulated=self.plan.study.demo is not None,
        )

    def result_files(self) -> list[Path]:
        return [self.folder / name for name in (*SAMPLE_FILES, "sample.json", "estimates.csv", "estimates.json")]


class PanelPlan:
    """One panel's step. A user's table may bring its own minimum wages, so for it only the lists at hand are inputs."""

    def __init__(self, plan: Plan, border: BorderStudy, name: str) -> None:
        # The panel's years are not known until it is read, so the newer lists always follow the default one.
        states = Shelf(plan.data_dir, plan.study.download).state_minimums(border.inputs.state_minimum_wage, [MAXYEAR])
        inputs = border.inputs.model_copy(update={"state_minimum_wage": states}).under(plan.data_dir)
        panel = border.panels[name].under(plan.data_dir)
        lists = [file.path for file in (*inputs.state_minimum_wage, inputs.federal_minimum_wage)]
        lists = [path for path in lists if not panel.table or path.is_file() or plan.study.download]
        self.folder = plan.results / "border/panels" / name
        self.inputs, self.outputs = plan.raw([*(file.path for file in panel.files), *lists]), self.files(self.folder)
        self.settings = settings(
            panel=panel.model_dump(exclude={"title"}),
            inputs=inputs.model_dump(include={"state_minimum_wage", "federal_minimum_wage"}),
            simulated=plan.study.demo is not None,
        )

    @staticmethod
    def files(folder: Path) -> list[Path]:
        return [folder / name for name in published("results", "estimates", "events", "panel")]
