"""How long users wait: whole commands by the clock, beside an earlier release running its own configs.

Without --release, only `solve` is timed, against importing numpy and pandas.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import click

from benchmarks.timing import best_seconds

ROOT = Path(__file__).parents[1]


def seconds(code: Path, configs: Path, arguments: list[str], repeats: int) -> float:
    """Each run starts in an empty folder. Bytecode and compiled kernels are kept, as they are for a user."""
    environment = os.environ | {"PYTHONPATH": str(code / "src"), "PYTHONDONTWRITEBYTECODE": ""}

    def run() -> None:
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree(configs / "config", Path(folder, "config"))
            subprocess.run([sys.executable, *arguments], cwd=folder, env=environment, check=True, capture_output=True)

    return best_seconds(run, repeats)


@click.command(help=__doc__)
@click.option("--release", type=click.Path(exists=True, resolve_path=True, path_type=Path), help="A checkout.")
@click.option("--data-dir", type=click.Path(resolve_path=True, path_type=Path), default="data/raw")
@click.option("--repeats", default=2, help="Of each study; the fastest counts.")
def main(release: Path | None, data_dir: Path, repeats: int) -> None:
    solve = ["-m", "spatialmw", "solve", "--config", "config/scenarios/city_minimum_wage.yaml"]
    imports, bare = (seconds(ROOT, ROOT, own, 7) for own in (["-c", "import numpy, pandas"], [*solve, "--no-report"]))
    print(f"solve --no-report: {bare:.2f} s, {bare / imports:.2f} times importing numpy and pandas", flush=True)
    if release is None:
        return

    def compare(name: str, then: list[str], now: list[str], repeats: int) -> None:
        old, new = seconds(release, release, then, repeats), seconds(ROOT, release, now, repeats)
        print(f"{name}: {new:.1f} s against {old:.1f} s, a ratio of {new / old:.2f}", flush=True)

    compare("solve", solve, solve, 5)
    for study in ("rhode_island", "demo") if (data_dir / "lodes").is_dir() else ("demo",):
        run = ["-m", "snakemake", "--cores=2", f"--configfile=config/{study}.yaml", "--config", f"data_dir={data_dir}"]
        compare(study, *([*run, f"--snakefile={code / 'Snakefile'}"] for code in (release, ROOT)), repeats)


if __name__ == "__main__":
    main()
