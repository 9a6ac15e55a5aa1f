"""Running the real workflow in a scratch folder."""

import hashlib
import os
import re
import shutil
import subprocess
import sys


def copy_project(root, folder):
    for name in ("src", "scripts", "workflow", "config"):
        shutil.copytree(root / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(root / "Snakefile", folder)
    return folder


def start(folder, *arguments, **options):
    environment = os.environ | {"PYTHONPATH": str(folder / "src")}
    command = [sys.executable, "-m", "snakemake", "--cores", "2", *arguments]
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.Popen(command, cwd=folder, env=environment, **output | options)


def snakemake(folder, *arguments, **options):
    process = start(folder, *arguments, **options)
    output, _ = process.communicate()
    return subprocess.CompletedProcess(process.args, process.returncode, output)


def finished_project(root, folder, study):
    """A copy of the project in which `study`, saved as config/small.yaml, has run to its end."""
    (copy_project(root, folder) / "config/small.yaml").write_text(study)
    run = snakemake(folder, "--configfile", "config/small.yaml")
    assert run.returncode == 0, run.stdout
    return folder


def planned(folder, *arguments):
    """The jobs that a run would do, as rule → count."""
    run = snakemake(folder, "--dry-run", *arguments)
    assert run.returncode == 0, run.stdout
    counts = dict(re.findall(r"^(\w+) +(\d+)$", run.stdout, re.MULTILINE))
    return {
        rule: int(count)
        for rule, count in counts.items()
        if rule not in ("all", "total", "hash_inputs", "record_provenance")
    }


def results_of(folder):
    """A hash of every result, leaving out logs, caches, checkpoints and what a killed step was still writing."""
    names = (path.relative_to(folder) for path in (folder / "results").rglob("*") if path.is_file())
    kept = (
        name
        for name in names
        if not any(part in ("logs", "cache", "checkpoint.json") or part.startswith(".") for part in name.parts)
    )
    return {str(name): hashlib.sha256((folder / name).read_bytes()).hexdigest() for name in kept}
