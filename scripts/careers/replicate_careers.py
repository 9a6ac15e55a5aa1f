"""Simulate the careers model at the published parameters, beside the paper's tables."""

from pathlib import Path

import click

from spatialmw.careers.model.presets import NOT_PRINTED
from spatialmw.careers.model.published import USED_TO_SET, versus_published
from spatialmw.careers.settings import Simulation
from spatialmw.data.results import publish
from spatialmw.notes import Note
from spatialmw.pipeline.script import PATH, SETTINGS, step
from spatialmw.report.published import marked


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    run = Simulation.model_validate_json(settings)
    versus, counterfactuals = versus_published(run.careers, run.seed)
    versus = marked(versus, versus["item"].map(USED_TO_SET))
    notes = [
        Note("assumed", f"{name}: {term} is not the printed value ({source}).")
        for name in ("college", "high_school")
        for term, source in NOT_PRINTED[name].items()
    ]
    tables = {"versus_published": versus, "published_counterfactuals": counterfactuals}
    publish(out / "replication.json", tables, notes, simulated=False, **run.model_dump())


if __name__ == "__main__":
    main()
