"""The `audit` section of a study."""

from typing import Annotated

from pydantic import Field

from spatialmw.config.base import Codes, Name, Number, OneOrMany, Positive, Settings
from spatialmw.config.border_study import Band
from spatialmw.config.city import Parameters
from spatialmw.config.city_study import CityStudy
from spatialmw.errors import InputError, did_you_mean


class Rise(Settings):
    """A rise in the minimum wage in part of a zone, and the samples on which the designs try to measure it."""

    where: Codes
    percent: Annotated[Number, Field(ge=0.1)] = 10.0
    bands: Annotated[tuple[Band, ...], Field(min_length=1), OneOrMany] = (5, 11, 20, "none")
    least_commuters: Positive = 5.0


class Experiment(Rise):
    title: str | None = None
    zone: Name | None = None
    parameters: Parameters = Field(default_factory=Parameters)


class AuditStudy(Settings):
    experiments: Annotated[dict[Name, Experiment], Field(min_length=1)]

    def placed_in(self, city: CityStudy | None) -> dict[str, Experiment]:
        """The experiments, each with its zone named and with the city's parameters under its own."""
        if city is None or not city.zones:
            raise InputError("audit: it runs on a zone of the study's `city` section. Add one under city.zones.")
        placed = {}
        for name, experiment in self.experiments.items():
            zone = experiment.zone or (next(iter(city.zones)) if len(city.zones) == 1 else "")
            if zone not in city.zones:
                problem = f"there is no zone '{zone}'.{did_you_mean(zone, city.zones)}" if zone else "no zone is named."
                raise InputError(f"audit.experiments.{name}: {problem} Set `zone` to one of {', '.join(city.zones)}.")
            parameters = city.parameters.replace(**experiment.parameters.model_dump(exclude_unset=True))
            placed[name] = experiment.model_copy(update={"zone": zone, "parameters": parameters})
        return placed
