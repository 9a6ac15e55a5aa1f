"""The `spatialmw` command."""

import shlex
from pathlib import Path

import click

import spatialmw
from spatialmw.pipeline.launch import importing, run_and_exit
from spatialmw.pipeline.script import PATH, plain_errors


@click.group()
@click.version_option(spatialmw.__version__, prog_name="spatialmw")
def main() -> None:
    """What a minimum wage does to jobs, commuting, migration, rents and welfare across places."""


@main.command()
@click.argument("place")
@click.option("--to", "level", required=True, metavar="DOLLARS", help="The minimum wage, in dollars an hour.")
@click.option("--by", "year", required=True, type=int, metavar="YEAR", help="It is reached on 1 January of this year.")
@click.option("--data-dir", type=PATH, default="data/raw", show_default=True, help="Where the raw files are.")
@click.option("--out", type=PATH, default=".", help="Folder for config/ and results/ [default: this one].")
@click.option("--download", is_flag=True, help="Fetch the public files that are missing.")
@click.option("--mirror", metavar="URL", help="Fetch them from URL/host/path instead.")
@click.option("--contact", metavar="EMAIL", help="For publishers that refuse programs without one.")
@plain_errors
def ask(
    place: str,
    level: str,
    year: int,
    data_dir: Path,
    out: Path,
    download: bool,
    mirror: str | None,
    contact: str | None,
) -> None:
    """What a minimum wage would do in PLACE: "Providence, RI", "Kent County, RI", "Rhode Island" or "US"."""
    with importing():
        from spatialmw.commands.ask.files import Library
        from spatialmw.commands.ask.study import write_study
        from spatialmw.commands.run import run_study

    config = write_study(place, level, year, Library(data_dir.expanduser(), download, mirror, contact), out)
    answer, report = run_study(config, out)
    again = shlex.join(["spatialmw", "run", "--config", str(config), *(["--out", str(out)] * (out != Path()))])
    click.echo(f"\n{answer}\nConfig: {config}\nAfter editing it: {again}\nReport: {report}")


@main.command()
@click.option("--config", type=PATH, help="The study, a YAML file [default: the simulated demo].")
@click.option("--data-dir", type=PATH, help="Where its raw files are.")
@click.option("--out", type=PATH, default=".", help="Folder to run in, which gets results/ [default: this one].")
@click.option("--download", is_flag=True, help="Fetch the public files that are missing.")
@click.option("--cores", type=click.IntRange(min=1), help="[default: all]")
@plain_errors
def run(config: Path | None, data_dir: Path | None, out: Path, download: bool, cores: int | None) -> None:
    """Run a study's Snakemake rules, and print its answer and the report's path."""
    from spatialmw.commands.run import run_study

    answer, report = run_study(config, out, data_dir, download, cores)
    click.echo(f"\n{answer}\nReport: {report}")


@main.command()
@click.argument("folder", type=PATH)
@plain_errors
def init(folder: Path) -> None:
    """Start a study folder with the example configs. Files that are already there are kept."""
    from spatialmw.pipeline.installed import start_study

    kept = start_study(folder)
    click.echo(f"Kept {len(kept)} files that were already there." if kept else f"Wrote {folder}.")
    click.echo("In that folder, `spatialmw run` writes results/demo/report.html.")


@main.command()
@click.option("--config", required=True, type=PATH, help="A study or a scenario.")
@click.option("--data-dir", type=PATH, help="Where a study's raw files are.")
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
@click.option("--config", required=True, type=PATH, help="The scenario, a YAML file.")
@click.option("--out", type=PATH, help="Folder for the results [default: results/<file's stem>].")
@click.option("--report/--no-report", default=True, help="Without it, only the main table and summary.json.")
@plain_errors
def solve(config: Path, out: Path | None, report: bool) -> None:
    """Solve one scenario and write changes.csv or impact.csv, summary.json and report.html."""
    with importing():
        from spatialmw.commands.solve import load_scenario, solve_scenario

        load_scenario(config)  # which imports the model
    solution = solve_scenario(config, report, hurry=True)
    folder = out or Path("results") / config.stem
    solution.write(folder)
    if not report and (kept := folder / "report.html").exists():
        click.echo(f"Warning: {kept} is not of this run. It is kept, since you wrote or changed it.")
    click.echo(f"{solution}\n\n" + (f"Report: {folder / 'report.html'}" if report else f"Results: {folder}"))


def console() -> None:
    run_and_exit(main)
