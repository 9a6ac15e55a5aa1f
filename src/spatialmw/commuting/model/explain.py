"""What a researcher could learn of the elasticities without the model: Tables 2 to 4, and figures 7 and 8."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from spatialmw.commuting.model.sweep import Sweep
from spatialmw.econometrics.linear import INTERCEPT, fit_linear
from spatialmw.numerics.arrays import Floats, Mask, divide

OWN = ("log_jobs", "log_wage", "log_land")
STANDARD = (*OWN, "log_jobs_near", "log_wage_near")
LINKS = ("commuting_link", "migration_link", "partial_wage")
PRODUCTS = ("wage_by_commuting", "wage_by_migration")
AROUND = ("log_land", "log_residents_near", "log_wage_near", "log_jobs_near", "log_income_near")
Specification = tuple[str, tuple[str, ...]]  # the outcome and the regressors of one column

ELASTICITY: list[Specification] = [
    ("employment", terms)
    for terms in ((), OWN[:1], OWN, STANDARD, ("own_share",), LINKS, PRODUCTS, STANDARD + LINKS, STANDARD + PRODUCTS)
]
INTENSITY: list[Specification] = [
    ("log_jobs", ("log_residents", "log_wage")),
    ("log_residents", ("log_jobs", "log_income")),
    ("log_jobs", ("log_residents", "log_wage", *AROUND[:3])),
    ("log_residents", ("log_jobs", "log_income", "log_land", *AROUND[3:])),
    ("jobs_per_resident", ("log_residents", "log_income")),
    ("jobs_per_resident", ("log_jobs", "log_wage")),
    ("jobs_per_resident", ("log_residents", "log_income", *AROUND)),
    ("jobs_per_resident", ("log_jobs", "log_wage", *AROUND)),
]


def regressions(
    counties: pd.DataFrame, specifications: Sequence[Specification], standardise: bool = False
) -> pd.DataFrame:
    """The stacked estimates, with each one's `column`, counted from 1, and its `r_squared`."""
    if standardise:
        numbers = counties.select_dtypes("number")
        counties = (numbers - numbers.mean()) / numbers.std()
    fits = (fit_linear(counties, outcome, terms) for outcome, terms in specifications)
    return pd.concat(fit.tidy().assign(column=str(i), r_squared=fit.r_squared) for i, fit in enumerate(fits, start=1))


def difference_in_differences(
    result: Sweep, counties: pd.DataFrame, km: Floats, within_km: float, seed: int
) -> pd.DataFrame:
    """Each county's elasticity as eq. 32 would estimate it, less the true one, by control group and covariates.

    Treatment is interacted with every covariate, so the treated and the controls can be fitted apart. A
    control's covariates never change, so its rows collapse to their mean and their count.
    """
    effects = result.employment / np.log1p(result.percent / 100)
    true, rows = effects.diagonal(), []

    def predicted(outcome: Floats, weight: Floats, terms: Sequence[str]) -> Floats:
        fit = fit_linear(counties.assign(outcome=outcome, weight=weight), "outcome", terms, weights="weight")
        return counties.assign(**{INTERCEPT: 1.0})[list(fit.terms)].to_numpy() @ fit.coefficients

    for group, chosen in control_groups(km, within_km, seed):
        if not chosen.any():
            continue
        times = chosen.sum(axis=0).astype(float)
        mean = divide(effects.sum(axis=0, where=chosen), times)
        for covariates, terms in (("standard", OWN), ("model", LINKS)):
            estimate = predicted(true, np.ones(len(true)), terms) - predicted(mean, times, terms)
            values = {"id": counties["id"], "elasticity": true, "deviation": estimate - true}
            rows.append(pd.DataFrame({"controls": group, "covariates": covariates, **values}))
    return pd.concat(rows, ignore_index=True)


def control_groups(km: Floats, within_km: float, seed: int) -> Iterator[tuple[str, Mask]]:
    """Which counties serve as controls for each shock, [shock, county]."""
    size = len(km)
    every, others = np.arange(size), ~np.eye(size, dtype=bool)
    drawn = (every + np.random.default_rng(seed).integers(1, size, size)) % size
    yield "a random county", every == drawn[:, None]
    yield "the nearest county", every == np.where(others, km, np.inf).argmin(axis=1)[:, None]
    yield f"within {within_km:g} km", others & (km <= within_km)
    yield f"{within_km:g} to {2 * within_km:g} km", (km > within_km) & (km <= 2 * within_km)
    yield "all counties", others
