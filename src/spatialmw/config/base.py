"""The building blocks of every config section."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field


class Settings(BaseModel):
    """A frozen section that refuses keys it does not know."""

    # Validators are built on first use, so a command pays only for the sections that it reads.
    model_config = ConfigDict(extra="forbid", frozen=True, ser_json_inf_nan="strings", defer_build=True)

    def under(self, folder: Path) -> Self:
        """The section, with the path of every table in it taken as relative to `folder`."""

        def placed(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(placed, value))
            return value.under(folder) if isinstance(value, Settings) else value

        return self.model_copy(update={name: new for name, value in self if (new := placed(value)) != value})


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


def _known(version: int) -> int:
    if version > 1:
        raise ValueError(f"format {version} is from a later release. Upgrade spatialmw")
    return version


# A config without this stamp is in format 1.
FormatVersion = Annotated[int, Field(ge=1), AfterValidator(_known)]
