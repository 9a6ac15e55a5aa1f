"""The building blocks of every config section."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


class Settings(BaseModel):
    """A frozen section that refuses keys it does not know."""

    # Validators are built on first use, so a command pays only for the sections that it reads.
    model_config = ConfigDict(extra="forbid", frozen=True, ser_json_inf_nan="strings", defer_build=True)


class Replaceable(Settings):
    """Parameters that are varied one at a time. Unlike `model_copy`, `replace` validates the copy."""

    def replace(self, **changes: object) -> Self:
        return self.model_validate(self.model_dump() | changes)


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number")
    return value.lower().replace(".inf", "inf") if isinstance(value, str) else value


def _code(value: Any) -> Any:
    if isinstance(value, int | float):
        raise ValueError(f'the number {value} may have lost a leading zero. Write ids as text, like "06037"')
    return value.strip() if isinstance(value, str) else value


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float | dict) else value


Unbounded = Annotated[float, BeforeValidator(_number)]
Number = Annotated[float, BeforeValidator(_number), Field(allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
Code = Annotated[str, BeforeValidator(_code), Field(min_length=1)]
OneOrMany = BeforeValidator(_listed)
Codes = Annotated[tuple[Code, ...], Field(min_length=1), OneOrMany]
Name = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]*$")]
