"""How a config names a file of workers, and the sample rules to apply to it."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spatialmw.config.base import Number, Settings
from spatialmw.config.files import TableFile

WorkerFormat = Literal["morg", "ipums_cps", "epi", "ipums_usa", "acs_pums", "rais", "table"]
Age = Annotated[int, Field(ge=0, le=120)]


class WorkerSample(Settings):
    min_age: Age | None = None
    max_age: Age | None = None
    positive_experience: bool = False  # age − years of schooling − 6 > 0
    drop_imputed: bool = False  # blanks the pay and keeps the person, who still counts as employed
    top_code_factor: Annotated[Number, Field(ge=1, le=5)] = 1.0

    @model_validator(mode="after")
    def _ages_in_order(self) -> Self:
        if self.min_age is not None and self.max_age is not None and self.min_age > self.max_age:
            raise ValueError("min_age is above max_age. Swap them")
        return self


class WorkerSource(TableFile):
    """A path, or a path with options. `columns` maps standard worker columns to the file's headers."""

    format: WorkerFormat | None = None  # told from the headers when not given
    codebook: Path | None = None  # an IPUMS DDI file; by default the .xml beside the data
    year: Annotated[int, Field(ge=1900, le=2100)] | None = None  # for a file that does not hold its year
    pay: Literal["december", "mean"] | None = None  # RAIS; by default December's where the file has it
    equal_weights: bool = False
    sample: WorkerSample = Field(default_factory=WorkerSample)

    def under(self, folder: Path) -> Self:
        codebook = self.codebook and folder / self.codebook.expanduser()
        return super().under(folder).model_copy(update={"codebook": codebook})

    @property
    def files(self) -> list[Path]:
        """Every file that reading opens, for a rule's inputs."""
        codebook = self.codebook or (self.codebook_beside if ".dat" in self.path.suffixes else None)
        return [self.path, codebook] if codebook else [self.path]

    @property
    def codebook_beside(self) -> Path:
        return self.path.with_name(self.path.name.split(".")[0] + ".xml")
