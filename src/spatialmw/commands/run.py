"""`spatialmw run`: Snakemake with its log in a file, and only the progress on the screen."""

import json
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

from spatialmw.config.loading import read_yaml
from spatialmw.errors import InputError, SpatialMWError
from spatialmw.pipeline.installed import snakefile, workflow_root
from spatialmw.pipeline.plan import Plan

POLL_SECONDS = 0.1
# The workflow's advice names Snakemake's options.
OWN_OPTIONS = {"--config download=true": "--download", "--config data_dir=DIR": "--data-dir DIR"}


def run_study(
    config: Path | None, folder: Path, data_dir: Path | None = None, download: bool = False, cores: int | None = None
) -> tuple[str, Path]:
    """The study's answer as text, and its report. Snakemake works in `folder`."""
    if config and {"model", "data"} & set(read_yaml(config)):
        raise InputError(f"{config} is a scenario, not a study. Use `spatialmw solve --config {config}`.")
    overrides: dict[str, object] = {"download": True} if download else {}
    if data_dir:
        overrides["data_dir"] = str(data_dir.expanduser().absolute())
    plan = Plan.load([config] if config else [], overrides, workflow_root())
    answer = plan.results / "logs/answer.txt"
    command = [sys.executable, "-P", "-m", "snakemake", "all", str(answer), "--snakefile", snakefile()]
    command += ["--cores", str(cores or "all"), "--rerun-incomplete", "--scheduler", "greedy", "--nocolor"]
    if config:
        command += ["--configfile", str(config.absolute())]
    if overrides:  # Snakemake reads each value as YAML, and the spaces stop it from stripping the quotes first
        command += ["--config", *(f"{key}= {json.dumps(own, ensure_ascii=False)} " for key, own in overrides.items())]

    # Not in logs/, whose presence tells the workflow that the folder's files are its own.
    log = folder / plan.results / "snakemake.log"
    log.parent.mkdir(parents=True, exist_ok=True)
    if _follow(command, folder, log, Progress(plan.name)):
        *earlier, last = _failures(log.read_text(encoding="utf-8", errors="replace"))
        sys.stderr.writelines(f"Error: {message}\n" for message in earlier)
        raise SpatialMWError(f"{last} Log: {log}")
    return (folder / answer).read_text(encoding="utf-8"), folder / plan.results / "report.html"


class Progress:
    """One line that a terminal rewrites; elsewhere, a line at the start and at each quarter."""

    def __init__(self, study: str) -> None:
        self.study, self.live, self.started = study, sys.stderr.isatty(), time.monotonic()
        self.done, self.total, self.step, self.quarter = 0, 0, "planning", -1

    def read(self, line: str) -> None:
        if counted := re.match(r"(?:(\d+) of|total +)\s*(\d+)(?: steps|$)", line):
            self.done, self.total = int(counted[1] or 0), int(counted[2])
        elif rule := re.fullmatch(r"(?:local)?(?:rule|checkpoint) (\w+):", line):
            self.step = rule[1].replace("_", " ")

    def show(self) -> None:
        line = f"Running {self.study}: {self.done} of {self.total or '?'} steps done"
        if self.live:
            line += f", {time.monotonic() - self.started:.0f} s ({self.step})"
            print(f"\r{line[: shutil.get_terminal_size().columns - 1]}\x1b[K", end="", file=sys.stderr, flush=True)
        elif self.done < self.total and (quarter := 4 * self.done // self.total) > self.quarter:
            self.quarter = quarter
            print(line, file=sys.stderr, flush=True)

    def clear(self) -> None:
        print("\r\x1b[K" * self.live, end="", file=sys.stderr, flush=True)


def _follow(command: list[str], folder: Path, log: Path, progress: Progress) -> int:
    with log.open("wb") as written, log.open(encoding="utf-8", errors="replace") as lines:
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=written, stderr=written)
        try:
            while process.poll() is None:
                time.sleep(POLL_SECONDS)
                for line in lines.readlines():
                    progress.read(line.strip())
                progress.show()
        finally:
            process.wait()  # Ctrl-C reaches Snakemake too, which needs a moment to unlock the folder
            progress.clear()
    return process.returncode


def _failures(log: str) -> list[str]:
    """The steps' own messages, or else the most that the log says in one line."""
    if "Directory cannot be locked" in log:
        return ["Another run is writing these results. If none is, delete the folder .snakemake/locks."]
    for theirs, ours in OWN_OPTIONS.items():
        log = log.replace(theirs, ours)
    if said := re.findall(r"^Error: (.*)", log, re.MULTILINE):
        return list(dict.fromkeys(said))
    step = re.search(r"^Error in rule (\w+)", log, re.MULTILINE)
    cause = re.search(r"^[\w.]+(?:Error|Exception): .+", log, re.MULTILINE)
    return [f"{f'The step {step[1]}' if step else 'Snakemake'} failed{f' ({cause[0]})' if cause else ''}."]
