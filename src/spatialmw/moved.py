"""Modules that an earlier release had elsewhere. Their old names import the same module."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "config.audit_study": "audit.settings",
    "data.bea": "commuting.readers.bea",
    "data.benefits": "city.readers.benefits",
    "data.border_distance": "border.readers.distance",
    "data.border_flows": "border.readers.flows",
    "data.brazil": "regional.readers.brazil",
    "data.city_tables": "city.readers.tables",
    "data.commuting_tables": "commuting.readers.tables",
    "data.job_histories": "careers.readers.job_histories",
    "data.nlsy79": "careers.readers.nlsy79",
    "data.raster": "skills.readers.raster",
    "data.skills_tables": "skills.readers.tables",
    "data.sources": "config.sources",
    "data.state_codes": "states",
    "data.surveyed_labor": "city.readers.surveyed_labor",
    "data.wage_samples": "careers.readers.wage_samples",
    "studies.audit.bias": "audit.steps.bias",
    "studies.commuting.saved": "commuting.steps.saved",
}


class Forwarder:
    """An import hook, asked only about names that no file has."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        known = any(f"spatialmw.{old}.".startswith(f"{name}.") for old in MOVED)
        return ModuleSpec(name, self, is_package=True) if known else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if new := MOVED.get(module.__name__.removeprefix("spatialmw.")):
            sys.modules[module.__name__] = import_module(f"spatialmw.{new}")
