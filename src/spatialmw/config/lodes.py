"""Which LODES files a study reads, and where they lie under `data_dir`."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from spatialmw.config.base import OneOrMany, Settings
from spatialmw.notes import Note

State = Annotated[str, Field(pattern=r"^[A-Za-z]{2}$"), AfterValidator(str.lower)]
Year = Annotated[int, Field(ge=2002, le=2100)]
Distinct = AfterValidator(lambda values: tuple(sorted(set(values))))
Group = Literal["low", "mid", "high"]
GROUPS: tuple[Group, ...] = ("low", "mid", "high")
MONTHLY_EARNINGS_LIMITS = (1250, 3333)  # the most that the low and mid groups earn, in dollars
LAST_YEAR_OF_LODES_7 = 2019
JOB_TYPES = {
    "JT00": "all jobs, so a person with two counts twice",
    "JT01": "primary jobs only, each person's best paid",
    "JT02": "private-sector jobs only",
    "JT03": "private-sector primary jobs only",
    "JT04": "federal jobs only",
    "JT05": "federal primary jobs only",
}


def require_release(version: int, year: int) -> None:
    if version == 7 and year > LAST_YEAR_OF_LODES_7:
        raise ValueError(f"LODES 7 ends in {LAST_YEAR_OF_LODES_7}; use version 8 for {year}. Set `version: 8`")


def job_type_note(version: int, job_type: str) -> Note:
    return Note("read", f"The flows are LODES {version}'s {job_type}: {JOB_TYPES[job_type]}.")


class Lodes(Settings):
    version: Annotated[int, Field(ge=7, le=8)] = 7
    job_type: Literal["JT00", "JT01", "JT02", "JT03", "JT04", "JT05"] = "JT00"
    states: Annotated[tuple[State, ...], Field(min_length=1), OneOrMany, Distinct]
    years: Annotated[tuple[Year, ...], Field(min_length=1), OneOrMany, Distinct]
    county_from: Literal["crosswalk", "block_code"] = "crosswalk"

    @model_validator(mode="after")
    def _released(self) -> Self:
        require_release(self.version, max(self.years))
        return self

    def folder(self, data_dir: Path) -> Path:
        # The two versions use the same file names for different blocks.
        return data_dir / "lodes" / f"LODES{self.version}"

    def crosswalk(self, data_dir: Path, state: str) -> Path:
        return self.folder(data_dir) / f"{state}_xwalk.csv.gz"

    def flows(self, data_dir: Path, state: str, part: str, year: int) -> Path:
        return self.folder(data_dir) / f"{state}_od_{part}_{self.job_type}_{year}.csv.gz"
