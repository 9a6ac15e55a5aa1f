"""A validated study, and what every rule needs from it."""

import hashlib
import json
import shlex
import sys
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from spatialmw.config.sources import source_of
from spatialmw.config.study import Study, load_study
from spatialmw.errors import InputError, list_some
from spatialmw.pipeline.code import fingerprint
from spatialmw.pipeline.handover import LOG_VARIABLE

_SCRIPT = "{params.script:q}"
_BRACES = "Snakemake reads braces in a name as wildcards."


def settings(**values: Any) -> str:
    """A step's settings as JSON. Snakemake reruns the step when this text changes."""
    return json.dumps(to_jsonable_python(values, inf_nan_mode="strings"))


def published(step: str, *tables: str) -> list[str]:
    """The files that `data.results.publish` writes."""
    return [f"{step}.json", f"{step}/step.json", *(f"{table}.csv" for table in tables)]


@dataclass
class Plan:
    study: Study
    name: str
    scripts: Path
    raw_files: set[Path] = field(default_factory=set)
    downloads: set[Path] = field(default_factory=set)
    fingerprints: set[str] = field(default_factory=set)
    missing: set[Path] = field(default_factory=set)
    simulated: set[Path] = field(default_factory=set)  # raw files that the demo's rules write
    report_inputs: list[str] = field(default_factory=list)
    report_parts: dict[str, dict[str, Any]] = field(default_factory=dict)

    @classmethod
    def load(cls, files: Sequence[Path], overrides: Mapping[str, Any], root: Path) -> "Plan":
        """`root` holds the workflow. Without `files` the demo runs: the working folder's, or else the workflow's."""
        demo = Path("config/demo.yaml")
        files = list(dict.fromkeys(files)) or [demo if demo.is_file() else root / demo]
        if _has_braces(files[-1].stem):
            raise InputError(f"{files[-1]}: {_BRACES} Rename the file.")
        plan = cls(load_study(files, _with_nulls(overrides)), files[-1].stem, root / "scripts")
        if _has_braces(plan.data_dir):
            raise InputError(f"data_dir {plan.data_dir}: {_BRACES} Rename the folder, or name a link to it.")
        return plan

    @property
    def results(self) -> Path:
        return Path("results") / self.name

    @property
    def data_dir(self) -> Path:
        """The demo writes its own raw files, and never among the user's."""
        return self.results / "raw" if self.study.demo else self.study.data_dir.expanduser()

    def will_simulate(self, paths: Iterable[Path]) -> list[str]:
        """The outputs of a demo rule. Declare them before `raw` is asked for them."""
        paths = list(paths)
        self.simulated.update(paths)
        return list(map(str, paths))

    def add_to_report(self, part: str, inputs: Iterable[str | Path], **values: Any) -> None:
        """The part's `report/sections.py` gets `values` as JSON, once `inputs` exist."""
        self.report_inputs += map(str, inputs)
        self.report_parts[part] = values

    def command(self, arguments: str) -> str:
        """A rule's shell line. It uses Snakemake's own Python, and shows a failure as well as logging it."""
        python = shlex.quote(sys.executable).replace("{", "{{").replace("}", "}}")
        launch = f"{LOG_VARIABLE}={{log:q}} {python} -P -m spatialmw.pipeline.launch"
        return f"{launch} {_SCRIPT} {arguments} 2>&1 | tee {{log:q}} >&2"

    def complete(self, rules: Iterable[Any]) -> None:
        """Give each rule that uses `command` what follows from its name: script, code hash, log and benchmark."""
        scripts = {file.stem: file for file in self.scripts.rglob("*.py")}
        assert len(scripts) == len(list(self.scripts.rglob("*.py"))), "two scripts share a name"
        for rule in (rule for rule in rules if _SCRIPT in (rule.shellcmd or "")):
            code = fingerprint(scripts[rule.name], *rule.params.get("imports", ()))
            self.fingerprints.add(code)
            rule.set_params(script=str(scripts[rule.name]), code=code)
            if not rule.log:
                wildcards = sorted(rule.wildcard_names, key=lambda name: rule.output[0].index(f"{{{name}"))
                job = "_".join([rule.name, *(f"{{{name}}}" for name in wildcards)])
                rule.log_modifier = rule.benchmark_modifier = rule.output_modifier
                rule.set_log(self.results / f"logs/{job}.log")
                rule.benchmark = self.results / f"logs/{job}.tsv"

    def all_code(self) -> str:
        """One hash of the code of every step."""
        return hashlib.sha256("".join(sorted(self.fingerprints)).encode()).hexdigest()[:16]

    def raw(self, paths: Iterable[Path]) -> list[str]:
        """The inputs that exist or will. The others are remembered, so that one message can name them."""
        paths = list(paths)
        for path in set(paths) - self.raw_files - self.missing:
            if path in self.simulated or (path.is_file() and not _has_braces(path)):
                self.raw_files.add(path)
            elif self.study.download and not self.study.demo and not path.exists() and _public(path):
                self.raw_files.add(path)
                self.downloads.add(path)
            else:
                self.missing.add(path)
        return [str(path) for path in paths if path not in self.missing]

    def missing_messages(self) -> list[str]:
        """One line for each kind of advice."""
        by_advice = defaultdict(list)
        unusable = sorted(filter(Path.is_file, self.missing))
        for path in sorted(self.missing - set(unusable)):
            source = source_of(path)
            advice = (
                f"{source.manual}, and save it under that name"
                if source and source.manual and not self.study.demo
                else "Put them there"
            )
            if _public(path) and not self.study.demo:
                advice += ", or add --config download=true to fetch them"
            by_advice[advice, source.when_absent if source else ""].append(path)
        return [f"{path}: {_BRACES} Rename the file." for path in unusable] + [
            f"{list_some(paths, 4)}: not found. {advice.replace('them', 'it') if len(paths) == 1 else advice}. "
            f"If your data are elsewhere, add --config data_dir=DIR. {also}".strip()
            for (advice, also), paths in by_advice.items()
        ]


def _has_braces(name: object) -> bool:
    return bool({"{", "}"} & set(str(name)))


def _with_nulls(value: Any) -> Any:
    """Snakemake hands over `null` in --config as text."""
    if isinstance(value, Mapping):
        return {key: _with_nulls(item) for key, item in value.items()}
    return None if value in ("null", "Null", "NULL", "~") else value


def _public(path: Path) -> bool:
    source = source_of(path)
    return bool(source and source.addresses)
