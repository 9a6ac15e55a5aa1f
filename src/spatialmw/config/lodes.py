"""Which LODES files a study reads, and where they lie under `data_dir`."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from spatialmw.config.base import OneOrMany, Settings

State = Annotated[str, Field(pattern=r"^[A-Za-z]{2}$"), AfterValidator(str.lower)]
Year = Annotated[int, Field(ge=2002, le=2100)]
Distinct = AfterValidator(lambda values: tuple(sorted(set(values))))
Group = Literal["low", "mid", "high"]
GROUPS: tuple[Group, ...] = ("low", "mid", "high")
MONTHLY_EARNINGS_LIMITS = (1250, 3333)  # the most that the low and mid groups earn, in dollars


class Lodes(Settings):
    version: Annotated[int, Field(ge=7, le=8)] = 7
    job_type: Literal["JT00", "JT01", "JT02", "JT03", "JT04", "JT05"] = "JT00"
    states: Annotated[tuple[State, ...], Field(min_length=1), OneOrMany, Distinct]
    years: Annotated[tuple[Year, ...], Field(min_length=1), OneOrMany, Distinct]
    county_from: Literal["crosswalk", "block_code"] = "crosswalk"

    def folder(self, data_dir: Path) -> Path:
        # The two versions use the same file names for different blocks.
        return data_dir / "lodes" / f"LODES{self.version}"

    def crosswalk(self, data_dir: Path, state: str) -> Path:
        return self.folder(data_dir) / f"{state}_xwalk.csv.gz"

    def flows(self, data_dir: Path, state: str, part: str, year: int) -> Path:
        return self.folder(data_dir) / f"{state}_od_{part}_{self.job_type}_{year}.csv.gz"
