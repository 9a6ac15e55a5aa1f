"""A city scenario's results, in the shapes that sentences, tables and figures ask for."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from spatialmw.data.results import Results


@dataclass(frozen=True)
class Change:
    before: float
    after: float

    @property
    def difference(self) -> float:
        return self.after - self.before

    @property
    def percent(self) -> float:
        return 100 * (self.after / self.before - 1) if self.before else math.nan


@dataclass(frozen=True)
class View:
    results: Results
    prefix: str = ""  # keeps the files of a study's scenarios apart

    @property
    def group(self) -> str:
        return str(self.results.summary["focus_group"])

    @property
    def own_wage_elasticity(self) -> float | None:
        return self.results.summary.get("own_wage_elasticity")

    @property
    def adjective(self) -> str:
        """'low-wage ', or nothing when the focus is on all groups."""
        return "" if self.group == "all" else f"{self.group}-wage "

    @property
    def locations(self) -> pd.DataFrame:
        return self.results.tables["locations"]

    @property
    def area(self) -> str:
        """The area that the report leads with: the treated one, unless that is everywhere or nowhere."""
        return "treated" if self.locations["treated"].nunique() == 2 else "zone"

    @property
    def area_name(self) -> str:
        if self.area == "zone":
            return "the whole zone"
        names = self.locations.loc[self.locations["treated"], "name"]
        return " and ".join(names) if len(names) <= 2 else f"{len(names)} locations"

    def names(self, ids: list[str]) -> str:
        known = self.locations.set_index("id")["name"]
        names = [known.get(code, known.get(code.zfill(5), code)) for code in ids]
        return " and ".join(names) if len(names) <= 2 else f"{len(names)} locations"

    @cached_property
    def _totals(self) -> dict[tuple[str, str, str], Change]:
        rows = self.results.tables["totals"].itertuples(index=False)
        return {(area, group, variable): Change(before, after) for area, group, variable, before, after in rows}

    def total(self, variable: str, group: str | None = None, area: str | None = None) -> Change:
        return self._totals[area or self.area, "all" if variable == "rent" else group or self.group, variable]

    @cached_property
    def by_location(self) -> pd.DataFrame:
        """The locations, with the focus group's baseline jobs and percent changes."""
        changes = self.results.tables["changes"]
        if self.group != "all":
            changes = changes[changes["group"].isin([self.group, "all"])]
        sums = changes.groupby(["id", "variable"])[["baseline", "counterfactual"]].sum().unstack()
        sums = sums.reindex(self.locations["id"]).reset_index(drop=True)
        before, after = sums["baseline"], sums["counterfactual"]
        percent = 100 * (after / before.where(before > 0) - 1)
        return self.locations[["id", "name", "lat", "lon", "treated"]].assign(
            jobs=before["employment"],
            jobs_change=after["employment"] - before["employment"],
            **{f"{name}_percent": percent[name] for name in ("employment", "in_commuters", "residents", "rent")},
        )

    @cached_property
    def sensitivity(self) -> pd.DataFrame:
        return self._with_counts(self.results.tables["sensitivity"])

    @cached_property
    def evidence(self) -> pd.DataFrame:
        return self._with_counts(self.results.tables["evidence"])

    @cached_property
    def intervals(self) -> dict[tuple[str, ...], dict[str, Any]]:
        """Estimate, lower and upper by area, group, variable and measure; empty unless they were asked for."""
        table = self.results.tables.get("intervals")
        return {} if table is None else table.set_index(["area", "group", "variable", "measure"]).to_dict("index")

    def _with_counts(self, runs: pd.DataFrame) -> pd.DataFrame:
        """Runs under other assumptions, with changes in jobs as counts."""
        return runs.assign(
            jobs_change=(runs["employment"] - 1) * self.total("employment").before,
            zone_jobs_change=(runs["zone_employment"] - 1) * self.total("employment", area="zone").before,
        )
