"""The audit's experiments, each placed in a zone of the study's `city` section, and its track record's files."""

from collections.abc import Iterator
from pathlib import Path

from spatialmw.audit.settings import AuditStudy, Experiment
from spatialmw.city.settings import CityStudy
from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.config.workers import WorkerSource
from spatialmw.errors import InputError, did_you_mean


def placed_in(study: AuditStudy, city: CityStudy | None) -> dict[str, Experiment]:
    """The experiments, each with its zone named and with the city's parameters under its own."""
    if not study.experiments:
        return {}
    if city is None or not city.zones:
        raise InputError("audit: it runs on a zone of the study's `city` section. Add one under city.zones.")
    if city.lodes is None:
        raise InputError("audit.experiments: the designs need census blocks. Give city.lodes in place of city.flows.")
    placed = {}
    for name, experiment in study.experiments.items():
        zone = experiment.zone or (next(iter(city.zones)) if len(city.zones) == 1 else "")
        if zone not in city.zones:
            problem = f"there is no zone '{zone}'.{did_you_mean(zone, city.zones)}" if zone else "no zone is named."
            raise InputError(f"audit.experiments.{name}: {problem} Set `zone` to one of {', '.join(city.zones)}.")
        parameters = city.parameters.replace(**experiment.parameters.model_dump(exclude_unset=True))
        placed[name] = experiment.model_copy(update={"zone": zone, "parameters": parameters})
    return placed


def files_in(value: object) -> Iterator[Path]:
    """Every file that a section names."""
    if isinstance(value, TableFile):
        yield from value.files if isinstance(value, WorkerSource) else [value.path]
    elif isinstance(value, Settings | tuple):  # a section yields its (key, value) pairs
        for item in value:
            yield from files_in(item)
