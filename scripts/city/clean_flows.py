"""Clean a user's own table of flows, and its locations."""

from pathlib import Path

import click

from spatialmw.city.settings.flows import OwnFlows
from spatialmw.city.steps.own_flows import clean_flows, store_flows
from spatialmw.pipeline.script import PATH, SETTINGS, step


@step(__doc__)
@SETTINGS
@click.option("--out", required=True, type=PATH)
def main(settings: str, out: Path) -> None:
    store_flows(out, clean_flows(OwnFlows.model_validate_json(settings)))


if __name__ == "__main__":
    main()
