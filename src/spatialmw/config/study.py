"""A study: the file that `snakemake --configfile` takes."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from spatialmw.config.audit_study import AuditStudy
from spatialmw.config.base import Settings
from spatialmw.config.border_study import BorderStudy
from spatialmw.config.careers_study import CareersStudy
from spatialmw.config.city_study import CityStudy
from spatialmw.config.commuting_study import CommutingStudy
from spatialmw.config.demo import Demo
from spatialmw.config.loading import read_yaml, validate
from spatialmw.config.national_study import NationalStudy
from spatialmw.config.regional_study import RegionalStudy
from spatialmw.config.report import ReportSettings
from spatialmw.config.skills_study import SkillsStudy
from spatialmw.config.version import FormatVersion

PARTS = ("city", "national", "border", "audit", "commuting", "regional", "skills", "careers")


def _text(value: Any) -> Any:
    """`--config data_dir=2019` arrives as a number."""
    return str(value) if isinstance(value, int) else value


class Study(Settings):
    format_version: FormatVersion = 1
    title: str | None = None
    data_dir: Annotated[Path, BeforeValidator(_text)] = Path("data/raw")
    download: bool = False
    download_mirror: Annotated[str, Field(pattern=r"^https?://")] | None = None
    demo: Demo | None = None
    city: CityStudy | None = None
    national: NationalStudy | None = None
    border: BorderStudy | None = None
    audit: AuditStudy | None = None
    commuting: CommutingStudy | None = None
    regional: RegionalStudy | None = None
    skills: SkillsStudy | None = None
    careers: CareersStudy | None = None
    report: ReportSettings = Field(default_factory=ReportSettings)

    @model_validator(mode="after")
    def _has_a_part(self) -> Self:
        if not self.parts:
            raise ValueError(f"the study runs nothing. Add at least one of {', '.join(PARTS)}")
        return self

    @property
    def parts(self) -> list[str]:
        return [part for part in PARTS if getattr(self, part) is not None]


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
