"""A panel of jobs and pay, as `border.panels.NAME` describes it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from spatialmw.config.base import Code, OneOrMany, Positive, Settings
from spatialmw.config.files import TableFile, TableFiles

SOURCES = ("qcew", "qwi", "table")
# A key → the sources that it applies to.
APPLIES = {
    "industry": ("qcew", "qwi"),
    "level": ("qcew", "qwi"),
    "ownership": ("qcew",),
    "workers": ("qwi",),
    "controls": ("table",),
}
OWN_COLUMNS = ("place", "state", "year", "quarter", "jobs", "pay", "minimum_wage", "federal_minimum_wage")
Breakdown = Literal["sex", "agegrp", "race", "ethnicity", "education", "firmage", "firmsize", "ownercode"]


class Events(Settings):
    before: Annotated[int, Field(ge=1, le=20)] = 3
    after: Annotated[int, Field(ge=0, le=20)] = 3
    least_rise: Annotated[Positive, Field(lt=1)] = 0.05


class Panel(Settings):
    title: str | None = None
    qcew: TableFiles | None = None
    qwi: TableFiles | None = None
    table: TableFiles | None = None
    industry: Code | None = None
    level: Literal["county", "state"] = "county"
    ownership: Code = "5"
    workers: dict[Breakdown, Code] = Field(default_factory=dict)
    quarters: Annotated[tuple[Annotated[int, Field(ge=1, le=4)], ...], OneOrMany] = ()
    adjacency: TableFile | None = None
    controls: Annotated[tuple[str, ...], OneOrMany] = ()
    weighted: bool = False
    events: Events = Field(default_factory=Events)

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        given = [source for source in SOURCES if getattr(self, source)]
        if len(given) != 1:
            raise ValueError(f"a panel has one source. Give exactly one of {', '.join(SOURCES)}")
        for key, sources in APPLIES.items():
            default = type(self).model_fields[key].get_default(call_default_factory=True)
            if given[0] not in sources and getattr(self, key) != default:
                raise ValueError(f"`{key}` applies only to {' and '.join(sources)}. Remove it")
        if not self.table and self.industry is None:
            raise ValueError('name the NAICS code in `industry`, like "722513"')
        if self.adjacency and self.level == "state":
            raise ValueError("`adjacency` pairs counties. Remove it, or set level: county")
        for name in set(self.controls) & {*OWN_COLUMNS, "period", "pair", "border", "weight"}:
            raise ValueError(f"the control '{name}' repeats another name. Rename it with the table's `columns:`")
        return self

    @property
    def files(self) -> list[TableFile]:
        return [*(self.qcew or self.qwi or self.table or ()), *([self.adjacency] if self.adjacency else [])]
