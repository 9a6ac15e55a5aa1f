"""A validated study, and what every rule needs from it."""

import json
import shlex
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from spatialmw.config.study import Study, load_study
from spatialmw.errors import InputError, list_some
from spatialmw.pipeline.code import fingerprint


def settings(**values: Any) -> str:
    """A step's settings as JSON. Snakemake reruns the step when this text changes."""
    return json.dumps(to_jsonable_python(values, inf_nan_mode="strings"))


@dataclass
class Plan:
    study: Study
    name: str
    scripts: Path
    missing: set[Path] = field(default_factory=set)
    simulated: set[Path] = field(default_factory=set)  # raw files that the demo's rules write
    report_inputs: list[str] = field(default_factory=list)
    report_parts: dict[str, dict[str, Any]] = field(default_factory=dict)

    @classmethod
    def load(cls, files: Sequence[Path], overrides: Mapping[str, Any], root: Path) -> "Plan":
        files = list(dict.fromkeys(files)) or [root / "config" / "demo.yaml"]
        if "{" in files[-1].stem or "}" in files[-1].stem:
            raise InputError(f"{files[-1]}: Snakemake reads braces in a name as wildcards. Rename the file.")
        return cls(load_study(files, overrides), files[-1].stem, root / "scripts")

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
        """`studies/<part>/sections.py` gets `values` as JSON, once `inputs` exist."""
        self.report_inputs += map(str, inputs)
        self.report_parts[part] = values

    def code(self, step: str, *modules: str) -> str:
        """`modules` are any that the step imports by name."""
        return fingerprint(self.scripts / f"{step}.py", *modules)

    def command(self, step: str, arguments: str) -> str:
        """A rule's shell line. It uses Snakemake's own Python, and shows a failure as well as logging it."""
        words = shlex.join([sys.executable, str(self.scripts / f"{step}.py")])
        return words.replace("{", "{{").replace("}", "}}") + f" {arguments} 2>&1 | tee {{log:q}} >&2"

    def raw(self, paths: Iterable[Path]) -> list[str]:
        """The inputs that exist or will. The others are remembered, so that one message can name them."""
        paths = list(paths)
        absent = {path for path in paths if path not in self.simulated and not path.is_file()}
        self.missing |= absent
        return [str(path) for path in paths if path not in absent]

    def missing_message(self) -> str:
        return (
            f"{list_some(sorted(self.missing), 4)}: not found. Put {'it' if len(self.missing) == 1 else 'them'} there "
            "(docs/data.md says where each file comes from), or point to your data with --config data_dir=DIR."
        )
