"""Record a run's config, seeds, input hashes and versions."""

import json
from pathlib import Path

import click

from spatialmw.data.storage import read_json, write_json
from spatialmw.pipeline.provenance import provenance
from spatialmw.pipeline.script import PATH, step


@step(__doc__)
@click.option("--settings", required=True, help="JSON, the study's whole config.")
@click.option("--code", required=True, help="A hash of the code of all its steps.")
@click.option("--hashes", required=True, type=PATH)
@click.option("--out", required=True, type=PATH)
def main(settings: str, code: str, hashes: Path, out: Path) -> None:
    write_json(out, provenance(json.loads(settings), code, read_json(hashes)))


if __name__ == "__main__":
    main()
