"""Keeping a study off the user's own files. Snakemake deletes a rule's outputs, whole folders too, before it runs."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from spatialmw.errors import list_some
from spatialmw.pipeline.plan import Plan

COPYING_SECONDS = 60  # a plain copy of the results changes their times, and the order of those times


class Guard:
    def __init__(self, plan: Plan, rules: Iterable[Any]) -> None:
        self.plan = plan
        self.outputs = sorted({Path(output) for rule in rules for output in rule.output if "{" not in output})
        self.record = plan.results / "logs/written.txt"

    def objections(self) -> list[str]:
        results = self.plan.results
        if not any((results / name).exists() for name in ("logs", "provenance.json", *self.plan.study.parts)):
            others = [*(output for output in self.outputs if output.is_file()), *self._in_folders()]
        elif self.record.is_file():
            written = set(self.record.read_text(encoding="utf-8").splitlines())
            others = [file for file in self._in_folders() if str(file) not in written]
        else:  # the last run was killed, or kept no record
            others = list(filter(_newer_than_its_step, self._in_folders()))
        inputs = {file.resolve() for file in self.plan.raw_files - self.plan.simulated}
        others += [file for file in (*self.outputs, *self._in_folders()) if file.resolve() in inputs]
        if not others:
            return []
        names = list_some(dict.fromkeys(others))
        return [f"{names}: a run would replace or delete this, and it is yours. Move it out of {results}."]

    def start(self) -> None:
        self.record.unlink(missing_ok=True)

    def finish(self) -> None:
        self.record.parent.mkdir(parents=True, exist_ok=True)
        self.record.write_text("".join(f"{file}\n" for file in self._in_folders()), encoding="utf-8")

    def _in_folders(self) -> Iterator[Path]:
        for folder in filter(Path.is_dir, self.outputs):
            for file in sorted(folder.rglob("*")):
                hidden = any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
                if file.is_file() and not hidden:
                    yield file


def _newer_than_its_step(file: Path) -> bool:
    stamps = (folder / ".snakemake_timestamp" for folder in file.parents)
    return any(stamp.exists() and file.stat().st_mtime > stamp.stat().st_mtime + COPYING_SECONDS for stamp in stamps)
