"""The names that the careers model's settings use, and its shocks."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, Field, model_validator

from spatialmw.config.base import Number, OneOrMany, Settings
from spatialmw.errors import did_you_mean

Size = Literal["small", "medium", "large"]
Ability = Literal["low", "high"]
Channel = Literal["ability", "search", "returns", "intercepts"]
Preset = Literal["college", "high_school", "high_school_printed"]
Variable = Literal[
    "intercept",
    "learning",
    "reward",
    "curvature",
    "quadratic",
    "cubic",
    "job_offers",
    "unemployed_offers",
    "reach",
    "own_class_reach",
    "layoff",
    "amenity",
    "moving_cost",
    "moving_cost_slope",
    "moving_cost_curve",
    "benefit",
    "low_share",
    "match_sd",
    "unemployment_sd",
    "switching_sd",
    "moving_sd",
    "noise_sd",
]
SIZES: tuple[Size, ...] = get_args(Size)
TYPES: tuple[Ability, ...] = get_args(Ability)
CHANNELS: tuple[Channel, ...] = get_args(Channel)
Careers = Annotated[int, Field(ge=500, le=2_000_000)]
Seed = Annotated[int, Field(ge=0)]


def _overrides(values: dict[str, Any]) -> dict[str, Any]:
    known = (*get_args(Variable), "entry_share", "log_price")
    for name in values:
        if name not in known:
            raise ValueError(f"unknown key '{name}'.{did_you_mean(name, known)} docs/careers.md lists the parameters")
    return values


Overrides = Annotated[dict[str, Any], AfterValidator(_overrides)]  # name → a number, or lists of them


class Shock(Settings):
    """`wage` moves the intercept, so that `percent` is of the wage itself and not of its log."""

    variable: Literal["wage", Variable]
    where: Annotated[tuple[Size, ...], Field(min_length=1), OneOrMany] | None = None
    group: Ability | None = None
    percent: Annotated[Number, Field(ge=-100)] | None = None
    level: Number | None = None

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if (self.percent is None) == (self.level is None):
            raise ValueError("give either `percent` or `level`, and only one of them")
        if self.variable == "wage" and (self.percent is None or self.percent == -100):
            raise ValueError("a wage shock takes a `percent` above -100")
        if self.variable in ("intercept", "benefit", "amenity") and self.percent is not None:
            raise ValueError(
                f"{self.variable} is in logs, so a percent of it has no meaning. Give a `level`, or shock `wage`"
            )
        return self
