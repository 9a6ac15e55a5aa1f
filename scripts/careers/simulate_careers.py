"""Write the demo's simulated job histories, prices and test scores."""

import json
from pathlib import Path

import click

from spatialmw.careers.demo import simulate_survey
from spatialmw.careers.model.presets import preset
from spatialmw.data.storage import labelled, write_csv
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.argument("files", nargs=-1, required=True, type=PATH)
def main(settings: str, files: tuple[Path, ...]) -> None:
    run = json.loads(settings)
    tables = simulate_survey(preset(run["truth"]), run["workers"], run["seed"])
    for name, path in zip(("histories", "prices", "shares", "test_scores"), files, strict=False):
        write_csv(path, labelled(tables[name], simulated=True))


if __name__ == "__main__":
    main()
