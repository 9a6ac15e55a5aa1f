"""For `spatialmw check`: panels are joined to the law and their pairs; a sample's counties to the law and controls."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from spatialmw.border.model.events import REACH
from spatialmw.border.model.panel import ENDS
from spatialmw.border.plan import PanelPlan, SamplePlan
from spatialmw.border.settings import BorderStudy
from spatialmw.border.steps.blocks import BlockSettings, locate_blocks
from spatialmw.border.steps.controls import join_controls, read_controls
from spatialmw.border.steps.outcomes import OutcomeSettings, read_neighbors, read_panel
from spatialmw.border.steps.wages import WageLaws
from spatialmw.data.storage import read_json, read_parquet
from spatialmw.notes import Attempt, Note
from spatialmw.pipeline.plan import Plan


def checks(plan: Plan, study: BorderStudy) -> Iterator[Attempt]:
    yield from (partial(_panel, PanelPlan(plan, study, name)) for name in study.panels)
    yield from (partial(_sample, SamplePlan(plan, study, name)) for name in study.samples)


def _panel(plan: PanelPlan) -> list[Note]:
    settings = OutcomeSettings.model_validate_json(plan.settings)
    frame, notes = read_panel(settings.panel, settings.inputs)
    return notes + read_neighbors(settings.panel, frame)[1]


def _sample(plan: SamplePlan) -> list[Note]:
    """The flows are left out: summing them is most of a run."""
    sample, years = plan.sample, plan.sample.lodes.years
    with TemporaryDirectory() as scratch:
        locate_blocks(BlockSettings.model_validate_json(plan.block_settings()), Path(scratch))
        geography = read_json(Path(scratch, "geography.json"))
        blocks = map(read_parquet, Path(scratch).glob("*.parquet"))
        counties = sorted(f"{county:05d}" for own in blocks for county in own["county"].unique())
    laws, states = WageLaws.read(plan.inputs), sorted(geography["states"].values())
    notes = laws.yearly(states, years, REACH)[1]
    notes += laws.higher_counties(states, years, plan.border.localities, geography["places"])[1]
    controls, read = read_controls(sample.controls, sample.laus_files(), counties)
    if counties:
        cells = pd.MultiIndex.from_product([counties, years], names=["county", "year"]).to_frame(index=False)
        for end in ENDS:
            cells[end], cells[f"{end}_state"] = cells["county"], cells["county"].str[:2]
        join_controls(cells, controls)
    return notes + read
