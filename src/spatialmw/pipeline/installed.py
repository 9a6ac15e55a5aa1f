"""Where the workflow's own files are, and starting a study folder that uses them."""

import shutil
from importlib.resources import files
from pathlib import Path

from spatialmw.errors import InputError

# Including the installed workflow, and not a copy, lets the folder keep working after an upgrade.
STUDY_SNAKEFILE = """# Runs the installed spatialmw workflow here: snakemake --cores N [--configfile config/STUDY.yaml]

from spatialmw.pipeline.installed import snakefile


include: snakefile()


rule study:
    default_target: True
    input:
        rules.all.input,
"""


def workflow_root() -> Path:
    """The folder with the Snakefile, workflow/, scripts/ and config/: inside a wheel, or around a checkout's src/."""
    package = Path(str(files("spatialmw")))
    return package / "bundled" if (package / "bundled").is_dir() else package.parents[1]


def snakefile() -> str:
    return str(workflow_root() / "Snakefile")


def start_study(folder: Path) -> list[Path]:
    """Write the files that are not there yet, and return those that were kept as they are."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder, new or existing.")
    root = workflow_root()
    originals = [
        file for part in ("config", "workflow/profiles") for file in (root / part).rglob("*") if file.is_file()
    ]
    (folder / "data/raw").mkdir(parents=True, exist_ok=True)
    kept = []
    for original in [*originals, root / "Snakefile"]:
        target = folder / original.relative_to(root)
        if target.exists():
            kept.append(target)
            continue
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_name(f".{target.name}.partial")
        if original.name == "Snakefile":
            partial.write_text(STUDY_SNAKEFILE, encoding="utf-8")
        else:
            shutil.copyfile(original, partial)
        partial.replace(target)
    return kept
