"""Write the demo's simulated job histories and prices."""

import json
from pathlib import Path

import click

from spatialmw.careers.presets import preset
from spatialmw.data.storage import labelled, write_csv
from spatialmw.demo.careers import simulate_survey
from spatialmw.pipeline.script import PATH, plain_errors


@click.command(help=__doc__)
@click.option("--settings", required=True, help="JSON, from the study's config.")
@click.argument("files", nargs=3, type=PATH)
@plain_errors
def main(settings: str, files: tuple[Path, Path, Path]) -> None:
    run = json.loads(settings)
    tables = simulate_survey(preset(run["truth"]), run["workers"], run["seed"])
    for name, path in zip(("histories", "prices", "shares"), files, strict=True):
        write_csv(path, labelled(tables[name], simulated=True))


if __name__ == "__main__":
    main()
