"""A user's own table of flows by year, which a study takes in place of LODES."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spatialmw.config.base import Codes, OneOrMany, Positive, Settings
from spatialmw.config.files import TableFile
from spatialmw.config.lodes import Distinct


class Shares(Settings):
    low: Positive
    mid: Positive
    high: Positive

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if abs(self.low + self.mid + self.high - 1) > 1e-9:
            raise ValueError("the shares must add up to 1. Correct them")
        return self


class OwnFlows(Settings):
    table: TableFile
    locations: TableFile
    years: Annotated[tuple[Annotated[int, Field(ge=1900, le=2100)], ...], Field(min_length=1), OneOrMany, Distinct]
    layout: Literal["table", "acs"] = "table"  # acs: the Census Bureau's county flows, and its county Gazetteer
    shares: Shares | None = None  # split a table that has no groups
    outside: Codes | None = None  # keys of the table that are no location
    repeats: Literal["refuse", "add"] = "refuse"

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if self.layout == "acs" and (self.shares is None or len(self.years) > 1):
            raise ValueError("ACS flows have no groups and no years. Give `shares`, and the one year they stand for")
        return self
