"""How a config names areas, and groups census blocks into locations."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from spatialmw.config.base import Codes, Settings


def _padded(width: int) -> AfterValidator:
    """Codes of that many digits. Anything else is a name, which the step that knows the names looks up."""

    def pad(codes: tuple[str, ...]) -> tuple[str, ...]:
        for code in codes:
            if code.isdecimal() and not width - 1 <= len(code) <= width:
                raise ValueError(f"'{code}' is not a Census code of {width} digits. Start with the state's two")
        return tuple(code.zfill(width) if code.isdecimal() else code for code in codes)

    return AfterValidator(pad)


Counties = Annotated[Codes, _padded(5)]
PlaceCodes = Annotated[Codes, _padded(7)]
Centres = Literal["residents", "gazetteer"]


class Extent(Settings):
    """Which blocks are in the zone, and the locations into which they are grouped."""

    geography: Literal["county", "subdivision", "tract", "city"] = "county"
    places: PlaceCodes | None = None
    counties: Counties | None = None
    commuting_zone_of: Counties | None = None

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if (self.geography == "city") != (self.places is not None):
            raise ValueError("`geography: city` and `places` go together. Give both or neither")
        if self.counties and self.commuting_zone_of:
            raise ValueError("give `counties` or `commuting_zone_of`, not both")
        return self
