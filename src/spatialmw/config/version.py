"""The format stamp of config files. A file without one is format 1."""

from typing import Annotated

from pydantic import AfterValidator, Field


def _known(version: int) -> int:
    if version > 1:
        raise ValueError(f"format {version} is from a later release. Upgrade spatialmw")
    return version


FormatVersion = Annotated[int, Field(ge=1), AfterValidator(_known)]
