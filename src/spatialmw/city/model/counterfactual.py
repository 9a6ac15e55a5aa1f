"""A solved counterfactual, and the tables that describe it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from spatialmw.city.model.allocation import Allocation
from spatialmw.city.model.markets import MarketState
from spatialmw.city.model.shocks import Policy
from spatialmw.city.model.tables import long_table
from spatialmw.city.model.welfare import welfare_ratios
from spatialmw.errors import DegenerateError
from spatialmw.numerics.arrays import Floats, Mask, divide
from spatialmw.numerics.convergence import Convergence
from spatialmw.places import Places

MOST_PERVERSE = 0.01


@dataclass(frozen=True)
class Counterfactual:
    places: Places
    groups: tuple[str, ...]
    policy: Policy
    before: MarketState
    after: MarketState
    convergence: Convergence

    @cached_property
    def allocations(self) -> dict[str, Allocation]:
        return {"baseline": self.before.allocation(), "counterfactual": self.after.allocation()}

    @cached_property
    def perverse_share(self) -> float:
        """The largest share of a group's seekers who would rather not find the job. They can take over a zone."""
        return float(np.average(self.after.search_response < 0, axis=1, weights=self.after.seekers).max())

    @property
    def degenerate(self) -> bool:
        return self.perverse_share > MOST_PERVERSE

    def sound(self) -> "Counterfactual":
        """For a row of a table, which has no room for a warning."""
        if self.degenerate:
            raise DegenerateError("Worse job chances attract seekers. Use a smaller zone or lower benefits.")
        return self

    def tidy(self) -> pd.DataFrame:
        """id, group, variable, baseline, counterfactual: the rows of changes.csv."""
        old_income = self.allocations["baseline"].residents_income
        columns = {}
        for name, state in self.allocations.items():
            hiring = state.jobs > 0
            columns[name] = _counts(state) | {
                "wage": np.where(hiring, state.wage, np.nan),
                "employment_probability": np.where(hiring, state.probability, np.nan),
                "rent": divide(state.residents_income, old_income, otherwise=np.nan),
            }
        return long_table(self.places, self.groups, columns)

    def flows(self) -> pd.DataFrame:
        """residence, workplace, group, baseline, counterfactual: employed workers on each pair."""
        pairs, ids = self.before.markets.pairs, np.array(self.places.ids)
        group, pair = np.nonzero(self.before.seekers)
        return pd.DataFrame(
            {
                "residence": ids[pairs.residence[pair]],
                "workplace": ids[pairs.workplace[pair]],
                "group": np.array(self.groups)[group],
                **{name: state.employed[group, pair] for name, state in self.allocations.items()},
            }
        )

    def welfare(self) -> pd.DataFrame:
        """group, search, employed, unemployed: new over old expected utility. `all` weighs groups by size."""
        ratios = pd.DataFrame(welfare_ratios(self.before, self.after), index=pd.Index(self.groups, name="group"))
        ratios.loc["all"] = np.average(ratios, axis=0, weights=self.before.markets.total_seekers)
        return ratios.reset_index()

    def totals(self) -> pd.DataFrame:
        """area, group, variable, baseline, counterfactual, for the `treated` area, the `rest` and the `zone`."""
        treated = self.policy.treated
        areas = {"treated": treated, "rest": ~treated, "zone": np.ones_like(treated)}
        rows = []
        for area, inside in areas.items():
            if inside.any():
                old, new = (self.area_totals(state, inside) for state in self.allocations.values())
                for variable in old:
                    labels = [*self.groups, "all"][-len(old[variable]) :]
                    values = zip(labels, old[variable], new[variable], strict=True)
                    rows += [(area, group, variable, was, now) for group, was, now in values]
        return pd.DataFrame(rows, columns=["area", "group", "variable", "baseline", "counterfactual"])

    def area_totals(self, state: Allocation, inside: Mask) -> dict[str, Floats]:
        """Each variable by group and then for all groups together; rent has only the latter."""
        pairs = state.pairs
        homes, workplaces, crossing = inside[pairs.residence], inside[pairs.workplace], crossing_of(state, inside)
        sums = {
            "employment": state.jobs[:, inside].sum(axis=1),
            "job_seekers": state.seekers @ workplaces,
            "in_commuters": state.employed @ (crossing & workplaces),
            "out_commuters": state.employed @ (crossing & homes),
            "residents": state.seekers @ homes,
            "unemployed": state.unemployed @ homes,
            "payroll": (state.jobs * state.wage)[:, inside].sum(axis=1),
        }
        by_group = np.array(list(sums.values()))
        sums = dict(zip(sums, np.column_stack([by_group, by_group.sum(axis=1)]), strict=True))
        old_income = self.allocations["baseline"].residents_income[inside].sum(keepdims=True)
        return sums | {
            "wage": divide(sums["payroll"], sums["employment"], np.nan),
            "employment_probability": divide(sums["employment"], sums["job_seekers"], np.nan),
            "rent": divide(state.residents_income[inside].sum(keepdims=True), old_income, np.nan),
        }


def crossing_of(state: Allocation, inside: Mask) -> Mask:
    """The pairs that cross an area's edge. The whole zone has no edge, so there all commutes count."""
    pairs = state.pairs
    return pairs.crossing if inside.all() else inside[pairs.residence] != inside[pairs.workplace]


def _counts(state: Allocation) -> dict[str, Floats]:
    pairs, crossing = state.pairs, state.pairs.crossing
    return {
        "employment": state.jobs,
        "job_seekers": pairs.by_workplace(state.seekers),
        "in_commuters": pairs.by_workplace(state.employed * crossing),
        "out_commuters": pairs.by_residence(state.employed * crossing),
        "residents": pairs.by_residence(state.seekers),
        "unemployed": pairs.by_residence(state.unemployed),
    }
