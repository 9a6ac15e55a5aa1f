"""The `spatialmw` command."""

from pathlib import Path

import click

import spatialmw
from spatialmw.pipeline.script import plain_errors


@click.group()
@click.version_option(spatialmw.__version__, prog_name="spatialmw")
def main() -> None:
    """What a minimum wage does to jobs, commuting, migration, rents and welfare across places."""


@main.command()
@click.argument("folder", type=click.Path(path_type=Path))
@plain_errors
def init(folder: Path) -> None:
    """Start a study folder with the example configs. Files that are already there are kept."""
    from spatialmw.pipeline.installed import start_study

    kept = start_study(folder)
    click.echo(f"Kept {len(kept)} files that were already there." if kept else f"Wrote {folder}.")
    click.echo("In that folder, `snakemake --cores 2` writes results/demo/report.html.")


@main.command()
@click.option("--config", required=True, type=click.Path(path_type=Path), help="The scenario, a YAML file.")
@click.option("--out", type=click.Path(path_type=Path), help="Folder for the results [default: results/<file's stem>].")
@plain_errors
def solve(config: Path, out: Path | None) -> None:
    """Solve one scenario and write changes.csv, summary.json and report.html."""
    solution = spatialmw.solve(config)
    folder = out or Path("results") / config.stem
    solution.write(folder)
    click.echo(f"{solution}\n\nReport: {folder / 'report.html'}")
