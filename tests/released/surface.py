"""The public surface as plain data. `python -m tests.released.surface` adds what is new to surface.json."""

import inspect
import json
from importlib import import_module
from pathlib import Path

from pydantic import BaseModel

from spatialmw.parts import PARTS

PINNED = Path(__file__).with_name("surface.json")
PACKAGES = ("spatialmw", "spatialmw.data.workers", *(part.package for part in PARTS.values()))
DEEP_NAMES = (
    "config.audit_study.Rise",
    "config.workers.WorkerSource",
    "data.brazil.read_microregions",
    "data.brazil.read_minimum_wages",
    "data.puma.apportion",
    "data.puma.read_puma_crosswalk",
    "pipeline.installed.snakefile",
    "studies.audit.bias.audit_designs",
    "studies.commuting.saved.load_economy",
    "studies.commuting.saved.save_economy",
)
REQUIRED = "required"


def named(name):
    module, _, attribute = name.rpartition(".")
    return getattr(import_module(module), attribute)


def arguments(thing):
    """[name, kind, default] of each argument; None for a constant or an exception."""
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return None
    if inspect.isclass(thing) and issubclass(thing, BaseModel):
        fields = thing.model_fields.items()
        return [[name, "KEYWORD_ONLY", _default(field)] for name, field in fields]
    found = inspect.signature(thing).parameters.values()
    return [[own.name, own.kind.name, REQUIRED if own.default is own.empty else _shown(own.default)] for own in found]


def _default(field):
    return REQUIRED if field.is_required() else _shown(field.get_default(call_default_factory=True))


def _shown(value):
    """Settings are shown by what was set, so that they may gain keys."""
    if isinstance(value, BaseModel):
        return f"{type(value).__name__}({value.model_dump_json(exclude_unset=True)})"
    return f"<{value.__name__}>" if inspect.isfunction(value) else repr(value)


def config_keys(model):
    """Every dotted key of a config, with its default where that is a plain value."""
    schema = model.model_json_schema()

    def walk(node, key):
        if "$ref" in node:
            yield from walk(schema["$defs"][node["$ref"].rsplit("/", 1)[1]], key)
        inner = [*node.get("anyOf", ()), *node.get("oneOf", ()), *node.get("patternProperties", {}).values()]
        for own in [*inner, node.get("items"), node.get("additionalProperties")]:
            if isinstance(own, dict):
                yield from walk(own, key)
        for name, own in node.get("properties", {}).items():
            default = own.get("default")
            yield f"{key}{name}", default if isinstance(default, int | float | str) else None
            yield from walk(own, f"{key}{name}.")

    return dict(walk(schema, ""))


def configs():
    from spatialmw.commands.solve import MODELS, model_of
    from spatialmw.config.study import Study

    scenarios = {name: model_of({"model": name}, name).SCENARIO for name in MODELS}
    return {name: config_keys(model) for name, model in ({"study": Study} | scenarios).items()}


def flags():
    from spatialmw.cli import main

    return {name: [flag for own in command.params for flag in own.opts] for name, command in main.commands.items()}


def current():
    packages = list(map(import_module, PACKAGES))
    names = [f"{package.__name__}.{name}" for package in packages for name in getattr(package, "__all__", ())]
    names += [f"spatialmw.{name}" for name in DEEP_NAMES]
    return {"names": {name: arguments(named(name)) for name in names}, "configs": configs(), "flags": flags()}


def _added(pinned, new):
    if isinstance(pinned, dict):
        return pinned | {key: _added(pinned[key], own) if key in pinned else own for key, own in new.items()}
    return pinned + [own for own in new if own not in pinned] if isinstance(pinned, list) else pinned


def _lines(value, depth):
    if not isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    rows = [f"{' ' * (depth + 1)}{json.dumps(key)}: {_lines(own, depth + 1)}" for key, own in sorted(value.items())]
    return "{\n" + ",\n".join(rows) + f"\n{' ' * depth}}}"


if __name__ == "__main__":
    pinned = json.loads(PINNED.read_text(encoding="utf-8")) if PINNED.exists() else {}
    PINNED.write_text(_lines(_added(pinned, current()), 0) + "\n", encoding="utf-8")
