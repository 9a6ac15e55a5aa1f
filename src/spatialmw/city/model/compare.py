"""What the paper's section 6 compares across cities: baselines, elasticities, welfare and ε."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.city.model.counterfactual import Counterfactual
from spatialmw.city.model.economy import Economy
from spatialmw.city.model.sensitivity import ELASTICITIES
from spatialmw.numerics.arrays import Mask, divide, log_or

WELFARE_MEASURES = ("search", "employed", "unemployed")


@dataclass(frozen=True)
class Equality:
    statistic: float
    degrees: tuple[int, float]
    p_value: float


def equality_of_epsilon(estimates: pd.DataFrame) -> Equality | None:
    """Welch's F test that independent estimates share one value; None with fewer than two.

    `estimates` has estimate, std_error and clusters. Unlike a Wald test, it allows for errors from few clusters.
    """
    from scipy.special import fdtrc

    usable = estimates[estimates["std_error"] > 0]
    if (count := len(usable)) < 2:
        return None
    weight = usable["std_error"] ** -2
    spread = (weight * (usable["estimate"] - np.average(usable["estimate"], weights=weight)) ** 2).sum() / (count - 1)
    doubt = ((1 - weight / weight.sum()) ** 2 / (usable["clusters"] - 1)).sum() / (count**2 - 1)
    statistic, degrees = float(spread / (1 + 2 * (count - 2) * doubt)), (count - 1, float(1 / (3 * doubt)))
    return Equality(statistic, degrees, float(fdtrc(*degrees, statistic)))


def area_baselines(economy: Economy, areas: Mapping[str, Mask]) -> pd.DataFrame:
    """area, and its low-wage jobs, minimum_wage, commuter_share, employment_probability and low_share of jobs."""
    state, pairs = economy.observed, economy.observed.pairs
    rows = []
    for area, inside in areas.items():
        jobs = state.jobs[0, inside].sum(keepdims=True)
        sums = {
            "minimum_wage": (state.jobs * state.wage)[0, inside].sum(),
            "commuter_share": state.employed[0, inside[pairs.workplace] & ~inside[pairs.residence]].sum(),
        }
        row = {name: divide(np.array([total]), jobs, np.nan)[0] for name, total in sums.items()}
        seekers = state.seekers[0, inside[pairs.workplace]].sum(keepdims=True)
        row["employment_probability"] = divide(jobs, seekers, np.nan)[0]
        row["low_share"] = divide(jobs, state.jobs[:, inside].sum(), np.nan)[0]
        rows.append({"area": area, "jobs": jobs[0], **row})
    return pd.DataFrame(rows)


def area_elasticities(result: Counterfactual, areas: Mapping[str, Mask], percent: float) -> pd.DataFrame:
    """area, group and `ELASTICITIES` to a rise of `percent`. Commuters from another treated area count."""
    frames = []
    for area, inside in areas.items():
        old, new = (result.area_totals(state, inside) for state in result.allocations.values())
        values = {name: log_or(divide(new[name], old[name]), np.nan) / np.log1p(percent / 100) for name in ELASTICITIES}
        frames.append(pd.DataFrame({"area": area, "group": [*result.groups, "all"], **values}))
    return pd.concat(frames, ignore_index=True)


def welfare_summary(welfare: pd.DataFrame) -> pd.DataFrame:
    """percent, group, measure, and the mean, median, least and most of the zones' changes in percent."""
    long = welfare.melt(["percent", "group"], list(WELFARE_MEASURES), var_name="measure")
    change = (100 * (long["value"] - 1)).groupby([long["percent"], long["group"], long["measure"]], sort=False)
    return change.agg(mean="mean", median="median", least="min", most="max").reset_index()
