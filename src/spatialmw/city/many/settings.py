"""The `city.many_cities` section: the same rises in many places, each within its own commuting zone."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from spatialmw.config.base import Codes, OneOrMany, Positive, Settings
from spatialmw.config.geography import Centres, Counties, PlaceCodes
from spatialmw.config.lodes import Distinct


class Treated(Settings):
    """Which areas raise their minimum."""

    counties: Counties | None = None
    places: PlaceCodes | None = None
    clip_to_states: bool = False

    @property
    def codes(self) -> list[str]:
        return sorted({*(self.counties or ()), *(self.places or ())})


class ManyCities(Treated):
    centres: Centres = "residents"
    percents: Annotated[tuple[Positive, ...], Field(min_length=1), OneOrMany, Distinct] = (1.0, 5.0, 10.0)
    estimate_only: Codes | None = None
    versus_published: bool = False

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if not self.codes:
            raise ValueError("no area is treated. List `counties`, `places` or both")
        for code in set(self.estimate_only or ()) - set(self.codes):
            raise ValueError(f"estimate_only has '{code}', which is in neither `counties` nor `places`. Add it there")
        if self.versus_published and not {1, 5, 10} <= set(self.percents):
            raise ValueError("versus_published compares rises of 1, 5 and 10%. Add them to `percents`")
        return self
