"""Asking the workflow which raw files a study needs. Only its rules know."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from spatialmw.errors import InputError
from spatialmw.pipeline.installed import snakefile
from spatialmw.pipeline.plan import Plan

LISTING_VARIABLE = "SPATIALMW_LIST_RAW_FILES"


def list_raw_files(config: Mapping[str, Any]) -> tuple[list[Path], list[str], int]:
    """The files that exist, messages about those that are missing, and the number still to be downloaded."""
    with tempfile.TemporaryDirectory() as scratch:
        study, listing = Path(scratch) / "study.yaml", Path(scratch) / "files.json"
        study.write_text(json.dumps(config, ensure_ascii=False), encoding="utf-8")
        command = [sys.executable, "-m", "snakemake", "--snakefile", snakefile(), "--dry-run", f"--configfile={study}"]
        run = subprocess.run(command, env=os.environ | {LISTING_VARIABLE: str(listing)}, capture_output=True, text=True)
        if not listing.exists():
            last = (run.stdout + run.stderr).strip().splitlines()[-1].removeprefix("Error: ")
            raise InputError(f"The study cannot be planned: {last}")
        present, missing, downloads = json.loads(listing.read_text(encoding="utf-8"))
    return list(map(Path, present)), missing, downloads


def answer_listing(plan: Plan) -> None:
    """The Snakefile's side: if asked, write the list and stop there."""
    if listing := os.environ.get(LISTING_VARIABLE):
        present = sorted(map(str, plan.raw_files - plan.simulated - plan.downloads))
        Path(listing).write_text(json.dumps([present, plan.missing_messages(), len(plan.downloads)]), encoding="utf-8")
        os._exit(0)
