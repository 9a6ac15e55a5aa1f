"""How a config names a table: a path, or a path with the answers to what the file leaves open."""

from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from spatialmw.config.base import OneOrMany, Settings


class TableFile(Settings):
    path: Path
    sheet: str | None = None
    member: str | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    columns: dict[str, str] = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: Any) -> Any:
        return {"path": value} if isinstance(value, str | PathLike) else value

    def under(self, folder: Path) -> Self:
        return self.model_copy(update={"path": folder / self.path.expanduser()})


TableFiles = Annotated[tuple[TableFile, ...], Field(min_length=1), OneOrMany]
