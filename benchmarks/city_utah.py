"""`spatialmw solve` on 334 Utah towns, beside an earlier release: $15 in Salt Lake City, with ε estimated.

The flows are those of 2023. Wages, benefits and unemployment are assumed.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import click
import pandas as pd

from tests.city.utah import read_utah, totals_of

SCENARIO = """model: city
data: {flows: flows.csv, locations: locations.csv, labor: labor.csv}
parameters: {bite: 0.25, scale_elasticity: 1}
shocks: [{variable: minimum_wage, where: ["4967000"], level: 15}]
"""
LABOR = pd.DataFrame({"group": ["low", "mid", "high"], "wage": [7.25, 16, 40], "rate": [0.1, 0.04, 0.02]})


def seconds(folder: Path, source: Path, out: str) -> tuple[float, float]:
    """By the clock, and of CPU."""
    command = [sys.executable, "-m", "spatialmw", "solve", "--config", "scenario.yaml", "--out", out]
    start, used = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    environment = os.environ | {"PYTHONPATH": str(source.resolve())}
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    return time.perf_counter() - start, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used


@click.command(help=__doc__)
@click.option("--data-dir", type=Path, default="data/raw")
@click.option("--release", type=click.Path(exists=True, path_type=Path), help="The src folder of an earlier release.")
@click.option("--repeats", default=3)
def main(data_dir: Path, release: Path | None, repeats: int) -> None:
    if not (release and (data_dir / "utah").is_dir()):
        print("Skipped: this needs --release, and a --data-dir with the Utah flows.")
        return
    flows, locations = read_utah(data_dir / "utah")
    flows = flows.query("year == 2023").drop(columns="year")
    labor = totals_of(flows).merge(LABOR).eval("unemployed = rate * residents\nbenefit = 0.3 * wage")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "scenario.yaml").write_text(SCENARIO)
        for stem, table in {"flows": flows, "locations": locations, "labor": labor}.items():
            table.to_csv(folder / f"{stem}.csv", index=False)
        sources = {"then": release, "now": Path("src")}
        then, now = (min(seconds(folder, source, out) for _ in range(repeats)) for out, source in sources.items())
        for label, old, new in zip(("clock", "CPU"), then, now, strict=True):
            print(f"{label}: {new:.1f} s against {old:.1f} s, a ratio of {new / old:.2f}")
        for file in ("changes.csv", "tables/sensitivity.csv", "tables/by_size.csv"):
            theirs, ours = (pd.read_csv(folder / out / file).select_dtypes("number") for out in sources)
            print(f"{file} differs by {((ours - theirs).abs() / (1 + theirs.abs())).max(axis=None):.0e}")


if __name__ == "__main__":
    main()
