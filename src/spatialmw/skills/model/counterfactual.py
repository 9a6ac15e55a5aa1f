"""What a shock changes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.config.solver import Solver
from spatialmw.numerics.arrays import Floats, Mask
from spatialmw.skills.model.invert import Inversion
from spatialmw.skills.model.shocks import apply_shocks
from spatialmw.skills.model.solve import Equilibrium, Fundamentals, solve_levels
from spatialmw.skills.settings import GROUPS, Shock

ONLY_CHANGES = ("rent", "goods_price", "living_cost", "real_wage")  # whose levels the data do not give


@dataclass(frozen=True)
class Counterfactual:
    ids: tuple[str, ...]
    before: Equilibrium
    after: Equilibrium
    fundamentals: Fundamentals  # after the shocks
    treated: Mask

    @property
    def welfare(self) -> dict[str, float]:
        """Each group's expected utility, new over old."""
        return dict(zip(GROUPS, map(float, self.after.welfare / self.before.welfare), strict=True))

    def tidy(self) -> pd.DataFrame:
        """The rows of changes.csv."""
        rows, after = [], _variables(self.after)
        for (variable, group), old in _variables(self.before).items():
            unit = old if variable in ONLY_CHANGES else 1.0
            values = {"baseline": old / unit, "counterfactual": after[variable, group] / unit}
            rows.append(pd.DataFrame({"id": self.ids, "group": group, "variable": variable, **values}))
        return pd.concat(rows, ignore_index=True)

    def averages(self) -> pd.DataFrame:
        """Percent changes in the treated places and in the rest: of totals for workers, else the mean over workers."""
        areas = {"treated": self.treated, "rest": ~self.treated}
        weights = dict(zip(GROUPS, self.before.workers, strict=True)) | {"all": self.before.workers.sum(axis=0)}
        rows, after = [], _variables(self.after)
        for (variable, group), old in _variables(self.before).items():
            change = 100 * (after[variable, group] / old - 1)
            means = {
                name: np.average(change[area], weights=weights[group][area]) if area.any() else np.nan
                for name, area in areas.items()
            }
            rows.append({"variable": variable, "group": group, **means})
        return pd.DataFrame(rows).query("variable != 'residents'")


def _variables(state: Equilibrium) -> dict[tuple[str, str], Floats]:
    by_group = {"employment": state.workers, "residents": state.workers, "wage": state.wages}
    by_group["real_wage"] = state.wages / state.living_cost
    common = {"skill_premium": state.wages[0] / state.wages[1], "rent": state.rent}
    common |= {"goods_price": state.goods_price, "living_cost": state.living_cost}
    values = {(name, str(group)): both[row] for name, both in by_group.items() for row, group in enumerate(GROUPS)}
    return values | {(name, "all"): value for name, value in common.items()}


def solve_changes(inversion: Inversion, shocks: Sequence[Shock], solver: Solver | None = None) -> Counterfactual:
    fundamentals, treated = apply_shocks(inversion, shocks)
    after = solve_levels(fundamentals, solver, inversion.baseline.unknowns)
    return Counterfactual(inversion.economy.places.ids, inversion.baseline, after, fundamentals, treated)
