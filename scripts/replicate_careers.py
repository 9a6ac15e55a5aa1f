"""Simulate the careers model at the published parameters, beside the paper's tables."""

from pathlib import Path

import click

from spatialmw.careers.presets import NOT_PRINTED
from spatialmw.careers.published import versus_published
from spatialmw.config.careers_study import Simulation
from spatialmw.notes import Note
from spatialmw.pipeline.script import PATH, plain_errors
from spatialmw.studies.careers.stored import store


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.option("--out", required=True, type=PATH)
@plain_errors
def main(settings: str, out: Path) -> None:
    run = Simulation.model_validate_json(settings)
    versus, counterfactuals = versus_published(run.careers, run.seed)
    notes = [
        Note("assumed", f"{name}: {term} is not the printed value ({source}).")
        for name in ("college", "high_school")
        for term, source in NOT_PRINTED[name].items()
    ]
    tables = {"versus_published": versus, "published_counterfactuals": counterfactuals}
    store(out / "replication.json", tables, notes, simulated=False, **run.model_dump())


if __name__ == "__main__":
    main()
