"""Record the size and SHA-256 of every raw file."""

from pathlib import Path

import click

from spatialmw.data.storage import sha256, write_json
from spatialmw.pipeline.script import PATH, step


@step(__doc__)
@click.argument("files", nargs=-1, type=PATH)
@click.option("--out", required=True, type=PATH)
def main(files: tuple[Path, ...], out: Path) -> None:
    write_json(out, {str(file): {"bytes": file.stat().st_size, "sha256": sha256(file)} for file in files})


if __name__ == "__main__":
    main()
