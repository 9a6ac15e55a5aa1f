"""What made a study's results: its config, seeds, raw files and software."""

import platform
import re
from collections.abc import Iterator, Mapping
from importlib.metadata import requires, version
from typing import Any

import spatialmw


def provenance(config: Mapping[str, Any], code: str, inputs: Mapping[str, Any]) -> dict[str, Any]:
    libraries = [re.split(r"[^\w-]", line)[0] for line in requires("spatialmw") or () if "extra ==" not in line]
    return {
        "simulated": config.get("demo") is not None,
        "config": config,
        "seeds": dict(_seeds(config)),
        "inputs": inputs,
        "versions": {"spatialmw": spatialmw.__version__, "python": platform.python_version()}
        | {name: version(name) for name in libraries},
        "platform": f"{platform.system()} {platform.machine()}",
        "code": code,
    }


def _seeds(section: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in section.items():
        if isinstance(value, Mapping):
            yield from _seeds(value, f"{prefix}{key}.")
        elif key == "seed":
            yield prefix + key, value
