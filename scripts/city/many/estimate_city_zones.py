"""Estimate ε in every treated zone, by maximum likelihood and by GMM."""

from pathlib import Path

import click

from spatialmw.city.steps.zone_estimate import estimate_or_explain
from spatialmw.data.storage import read_json, write_json
from spatialmw.pipeline.script import PATH, step


@step(__doc__)
@click.option("--housing-share", required=True, type=float)
@click.option("--folder", required=True, type=PATH, help="The many-city study's folder.")
def main(housing_share: float, folder: Path) -> None:
    zones = read_json(folder / "built.json")["zones"]
    estimates = {zone: estimate_or_explain(folder / "zones" / zone, housing_share) for zone in zones}
    write_json(folder / "epsilon.json", {"zones": estimates})


if __name__ == "__main__":
    main()
