"""Peak memory and speed of streaming simulated RAIS files, against pandas loading the same columns whole.

Each read runs in a process of its own. `--millions 70` tries a real year's size, which needs 25 GB of disk.
"""

import multiprocessing
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click
import numpy as np
import pandas as pd
import py7zr

from spatialmw.config.workers import WorkerSource
from spatialmw.data.workers import stream_workers

BLOCK_ROWS = 250_000
USED = ["Município", "Vínculo Ativo 31/12", "Vl Remun Dezembro Nom", "Idade", "Escolaridade após 2005"]
OTHERS = 40  # with them a row is about as wide as the ministry's


def simulated_block() -> tuple[bytes, bytes]:
    """A header and rows in the ministry's semicolon layout."""
    random = np.random.default_rng(0)
    pay = np.round(random.lognormal(7.3, 0.8, BLOCK_ROWS), 2)
    used = [
        random.integers(350_000, 355_570, BLOCK_ROWS),
        (random.random(BLOCK_ROWS) < 0.7).astype(int),
        [f"{value:013.2f}".replace(".", ",") for value in pay],
        random.integers(16, 70, BLOCK_ROWS),
        random.integers(1, 12, BLOCK_ROWS),
    ]
    filler = ";".join(["{ñ class}", "  00123", "0000000,00", "02"] * (OTHERS // 4))
    header = ";".join([*USED, *(f"Outra {number}" for number in range(OTHERS))])
    rows = "".join(f"{';'.join(map(str, row))};{filler}\r\n" for row in zip(*used, strict=True))
    return f"{header}\r\n".encode("latin-1"), rows.encode("latin-1")


def streamed(path: Path) -> float:
    total = 0.0
    for jobs in stream_workers(WorkerSource(path=path, year=2012), ["municipality", "wage", "age", "education"]):
        total += jobs["wage"].sum()
    return total


def loaded_whole(path: Path) -> float:
    jobs = pd.read_csv(path, sep=";", decimal=",", encoding="latin-1", usecols=USED)
    return jobs[USED[2]][jobs[USED[1]] == 1].sum()


def measure(read, path: Path) -> tuple[float, float, float]:
    start = time.perf_counter()
    total = read(path)
    return total, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def write(folder: Path, millions: int) -> tuple[Path, Path]:
    header, block = simulated_block()
    text, packed = folder / "jobs.txt", folder / "jobs.7z"
    with text.open("wb") as file:
        file.writelines([header, *[block] * (millions * 1_000_000 // BLOCK_ROWS)])
    with py7zr.SevenZipFile(packed, "w", filters=[{"id": py7zr.FILTER_LZMA2, "preset": 0}]) as archive:
        archive.write(text, text.name)
    return text, packed


def apart(function, *arguments):
    # A child starts from its parent's peak memory, so even the writing is kept out of this process.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


@click.command()
@click.option("--millions", multiple=True, type=int, default=(1, 10), help="Rows in a file; repeat for several.")
def main(millions: tuple[int, ...]) -> None:
    for size in millions:
        with tempfile.TemporaryDirectory() as folder:
            text, packed = apart(write, Path(folder), size)
            truth, baseline, memory = apart(measure, loaded_whole, text)
            print(f"{size} million rows, {text.stat().st_size / 1e9:.1f} GB")
            print(f"  pandas, whole:   {memory:5.0f} MB {baseline:5.1f} s")
            for path in (text, packed):
                total, seconds, memory = apart(measure, streamed, path)
                assert np.isclose(total, truth, rtol=1e-12)
                ratio = f"{seconds / baseline:.1f} times pandas"
                print(f"  streamed, {path.suffix:6} {memory:5.0f} MB {seconds:5.1f} s, {ratio}")


if __name__ == "__main__":
    main()
