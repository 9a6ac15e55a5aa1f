"""Write the demo's simulated census, shipments and rasters."""

from pathlib import Path

import click

from spatialmw.data.storage import write_json
from spatialmw.pipeline.script import PATH, step
from spatialmw.skills.demo import simulate_skills


@step(__doc__)
@click.option("--seed", required=True, type=int)
@click.option("--data", required=True, type=PATH, help="Where the raw files go.")
@click.option("--folder", required=True, type=PATH, help="The part's results.")
def main(seed: int, data: Path, folder: Path) -> None:
    write_json(folder / "truth.json", simulate_skills(seed, data))


if __name__ == "__main__":
    main()
