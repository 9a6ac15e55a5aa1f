"""The building blocks of every config section."""

import re
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self, get_args, get_origin

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo, field_validator


class Settings(BaseModel):
    """A frozen section that refuses keys it does not know."""

    # Validators are built on first use, so a command pays only for the sections that it reads.
    model_config = ConfigDict(extra="forbid", frozen=True, ser_json_inf_nan="strings", defer_build=True)

    @field_validator("*", mode="before")
    @classmethod
    def _choice_in_any_case(cls, value: Any, info: ValidationInfo) -> Any:
        """`Low` is `low`, and `Minimum wage` is `minimum_wage`."""
        if not (choices := _choices(cls, info.field_name)):
            return value

        def chosen(typed: Any) -> Any:
            return choices.get("_".join(typed.casefold().split()), typed) if isinstance(typed, str) else typed

        return list(map(chosen, value)) if isinstance(value, list) else chosen(value)

    def under(self, folder: Path) -> Self:
        """The section, with the path of every table in it taken as relative to `folder`."""

        def placed(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(placed, value))
            return value.under(folder) if isinstance(value, Settings) else value

        return self.model_copy(update={name: new for name, value in self if (new := placed(value)) != value})


@cache
def _choices(section: type[BaseModel], key: str) -> dict[str, str]:
    def words(kind: Any) -> list[str]:
        if get_origin(kind) is Literal:
            return [word for word in get_args(kind) if isinstance(word, str)]
        return [word for part in get_args(kind) for word in words(part)]

    return {word.casefold(): word for word in words(section.model_fields[key].annotation)}


class Replaceable(Settings):
    """Parameters that are varied one at a time. Unlike `model_copy`, `replace` validates the copy."""

    def replace(self, **changes: object) -> Self:
        return self.model_validate(self.model_dump() | changes)


def _number(value: Any, info: ValidationInfo) -> Any:
    """The key's name tells what 5% is: 5 for a percent, and 0.05 for a share or a rate."""
    if isinstance(value, bool):
        raise ValueError("must be a number")
    if not isinstance(value, str):
        return value
    key, text = info.field_name or "", value.strip().lower().replace(".inf", "inf").replace("−", "-")
    if "percent" in key:
        return text.removesuffix("%")
    if not text.endswith("%"):
        return text.removeprefix("$")
    if key.endswith(("share", "rate")) and re.fullmatch(r"\d*\.?\d+ *%", text):
        return float(text[:-1]) / 100
    other = ", or use `percent`" if key == "level" else ""
    raise ValueError(f"'{value}' is a percentage. Give a plain number{other}")


def _code(value: Any) -> Any:
    if isinstance(value, int | float):
        raise ValueError(f'the number {value} may have lost a leading zero. Write ids as text, like "06037"')
    return value.strip() if isinstance(value, str) else value


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float | dict | Path | BaseModel) else value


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
