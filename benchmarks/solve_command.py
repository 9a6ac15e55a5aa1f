"""`spatialmw solve` as a whole process, against a process that only imports the libraries that it needs."""

import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import best_seconds

SCENARIO = Path(__file__).parents[1] / "config/scenarios/city_minimum_wage.yaml"


def process_seconds(*arguments: str) -> float:
    return best_seconds(lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True), 5)


def main() -> None:
    imports = process_seconds("-c", "import click, jinja2, matplotlib.figure, pandas, pydantic, yaml")
    with tempfile.TemporaryDirectory() as folder:
        solve = process_seconds("-m", "spatialmw", "solve", "--config", str(SCENARIO), "--out", folder)
    print(f"spatialmw --help: {process_seconds('-m', 'spatialmw', '--help'):.2f} s")
    print(f"imports alone: {imports:.2f} s")
    print(f"spatialmw solve, 13 locations, with its report: {solve:.2f} s, {solve / imports:.1f} times the imports")


if __name__ == "__main__":
    main()
