"""The `spatialmw` command."""

from pathlib import Path

import click

import spatialmw
from spatialmw.pipeline.launch import importing, run_and_exit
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
@click.option("--config", required=True, type=click.Path(path_type=Path), help="A study or a scenario.")
@click.option("--data-dir", type=click.Path(path_type=Path), help="Where a study's raw files are.")
@plain_errors
def check(config: Path, data_dir: Path | None) -> None:
    """List the problems of a config and its inputs, all at once."""
    from spatialmw.commands.check import examine

    found = examine(config, data_dir)
    for warning in found.warnings:
        click.echo(f"Warning: {warning}")
    if problems := found.problems:
        click.echo("\n".join(f"- {problem}" for problem in problems))
        raise click.ClickException(f"{len(problems)} problem{'s' * (len(problems) > 1)} found.")
    click.echo(f"{config}: no problems found{', but read the warnings' * bool(found.warnings)}.")


@main.command()
@click.option("--config", required=True, type=click.Path(path_type=Path), help="The scenario, a YAML file.")
@click.option("--out", type=click.Path(path_type=Path), help="Folder for the results [default: results/<file's stem>].")
@click.option("--report/--no-report", default=True, help="Without it, only the main table and summary.json.")
@plain_errors
def solve(config: Path, out: Path | None, report: bool) -> None:
    """Solve one scenario and write changes.csv or impact.csv, summary.json and report.html."""
    with importing():
        from spatialmw.commands.solve import load_scenario

        load_scenario(config)  # which imports the model
    solution = spatialmw.solve(config, report=report)
    folder = out or Path("results") / config.stem
    solution.write(folder)
    click.echo(f"{solution}\n\n" + (f"Report: {folder / 'report.html'}" if report else f"Results: {folder}"))


def console() -> None:
    run_and_exit(main)
