"""Recover every zone's amenities and productivity, and check them by solving in levels."""

from pathlib import Path

import click

from spatialmw.city.settings.parameters import Parameters
from spatialmw.city.steps.naming import in_zone
from spatialmw.city.steps.zone_invert import invert_zone
from spatialmw.data.storage import labelled, write_csv, write_json
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--zone", "zones", multiple=True, type=PATH, help="A zone's folder. Repeat it for each.")
@click.option("--simulated", type=bool, default=False)
def main(settings: str, zones: tuple[Path, ...], simulated: bool) -> None:
    for zone in zones:
        with in_zone(zone.name):
            fundamentals, fit = invert_zone(zone, Parameters.model_validate_json(settings))
        write_csv(zone / "fundamentals.csv", labelled(fundamentals, simulated))
        write_json(zone / "fit.json", fit)


if __name__ == "__main__":
    main()
