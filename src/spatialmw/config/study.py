"""A study: the file that `snakemake --configfile` takes."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import BeforeValidator, Field, create_model, model_validator

from spatialmw.config.base import FormatVersion, Settings
from spatialmw.config.demo import Demo
from spatialmw.config.loading import read_yaml, validate
from spatialmw.config.report import ReportSettings
from spatialmw.parts import PARTS


def _text(value: Any) -> Any:
    """`--config data_dir=2019` arrives as a number."""
    return str(value) if isinstance(value, int) else value


class Study(Settings):
    format_version: FormatVersion = 1
    title: str | None = None
    data_dir: Annotated[Path, BeforeValidator(_text)] = Path("data/raw")
    download: bool = False
    download_mirror: Annotated[str, Field(pattern=r"^https?://")] | None = None
    download_contact: str | None = Field(default=None, exclude=True)  # an email address, kept out of provenance.json
    demo: Demo | None = None
    report: ReportSettings = Field(default_factory=ReportSettings)

    @model_validator(mode="after")
    def _has_a_part(self) -> Self:
        if not self.parts:
            raise ValueError(f"the study runs nothing. Add at least one of {', '.join(PARTS)}")
        return self

    @property
    def parts(self) -> list[str]:
        return [part for part in PARTS if getattr(self, part) is not None]


if not TYPE_CHECKING:  # a type checker cannot follow the list of parts
    _sections = {name: (getattr(part.module("settings"), part.study) | None, None) for name, part in PARTS.items()}
    Study = create_model("Study", __base__=Study, **_sections)


def load_study(files: list[Path], overrides: Mapping[str, Any]) -> Study:
    """Later files, and then `overrides`, replace single settings of the earlier ones."""
    content: dict[str, Any] = {}
    for layer in [*map(read_yaml, files), overrides]:
        content = _merged(content, layer)
    return validate(Study, content, files[-1])


def _merged(base: Any, layer: Any) -> Any:
    if isinstance(base, Mapping) and isinstance(layer, Mapping):
        return {**base, **{key: _merged(base.get(key), value) for key, value in layer.items()}}
    return layer
