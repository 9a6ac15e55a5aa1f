"""The audit's experiments, each placed in a zone of the study's `city` section."""

from spatialmw.audit.settings import AuditStudy, Experiment
from spatialmw.city.settings import CityStudy
from spatialmw.errors import InputError, did_you_mean


def placed_in(study: AuditStudy, city: CityStudy | None) -> dict[str, Experiment]:
    """The experiments, each with its zone named and with the city's parameters under its own."""
    if city is None or not city.zones:
        raise InputError("audit: it runs on a zone of the study's `city` section. Add one under city.zones.")
    placed = {}
    for name, experiment in study.experiments.items():
        zone = experiment.zone or (next(iter(city.zones)) if len(city.zones) == 1 else "")
        if zone not in city.zones:
            problem = f"there is no zone '{zone}'.{did_you_mean(zone, city.zones)}" if zone else "no zone is named."
            raise InputError(f"audit.experiments.{name}: {problem} Set `zone` to one of {', '.join(city.zones)}.")
        parameters = city.parameters.replace(**experiment.parameters.model_dump(exclude_unset=True))
        placed[name] = experiment.model_copy(update={"zone": zone, "parameters": parameters})
    return placed
