"""Download one raw file from its publisher."""

from pathlib import Path

import click

from spatialmw.data.download import download
from spatialmw.pipeline.script import PATH, step


@step(__doc__)
@click.argument("target", type=PATH)
@click.option("--mirror", default="")
@click.option("--contact", default="")
def main(target: Path, mirror: str, contact: str) -> None:
    download(target, mirror or None, contact or None)


if __name__ == "__main__":
    main()
