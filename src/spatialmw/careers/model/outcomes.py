"""What a scenario reports of a simulated economy, and the welfare of its entrants."""

import numpy as np
import pandas as pd

from spatialmw.careers.model.economy import Economy
from spatialmw.careers.model.kernels import DISCOUNT
from spatialmw.careers.model.panel import Panel
from spatialmw.careers.model.solve import STARTS, Solution
from spatialmw.careers.settings import SIZES, TYPES
from spatialmw.numerics.arrays import divide

_LIFETIME = (1 - DISCOUNT ** (STARTS[-1] + 120)) / (1 - DISCOUNT)  # discounted quarters of work and retirement
_RATES = {"job_to_job": "job to job", "job_to_unemployment": "job to unemployment", "spell_months": "months unemployed"}


def outcomes(panel: Panel, economy: Economy) -> pd.DataFrame:
    """id, group, variable and value, over the first 15 years of work."""
    parts = []
    for group, own in (("all", panel), *((name, panel.of_type(kind)) for kind, name in enumerate(TYPES))):
        sizes = own.sizes.ravel()
        quarters = np.bincount(sizes, minlength=3)
        real = np.exp(divide(np.bincount(sizes, own.wages.ravel(), 3), quarters, np.nan)) / 100
        values = {"employment": quarters / panel.sizes.size, "wage": real * np.exp(economy["log_price"])}
        values["real_wage"] = real
        rates = own.mobility().set_index("item")["value"]
        values |= {name: rates[[f"{item} in {size}" for size in SIZES]].to_numpy() for name, item in _RATES.items()}
        if group == "all":
            values["real_premium"] = np.append(0.0, own.premia())
            values["premium"] = values["real_premium"] + economy["log_price"] - economy["log_price"][0]
        parts += [
            pd.DataFrame({"id": SIZES, "group": group, "variable": name, "value": value})
            for name, value in values.items()
        ]
    return pd.concat(parts, ignore_index=True)


def welfare(before: Solution, after: Solution) -> dict[str, float]:
    """The lifelong change in income, as new over old, that an entrant values like the change in his prospects."""

    def expected(solution: Solution) -> np.ndarray:
        shares = solution.economy.type_shares()
        weighted = (shares * solution.entry_values()).sum(axis=1)
        return np.append(weighted.sum(), divide(weighted, shares.sum(axis=1), np.nan))

    ratios = np.exp((expected(after) - expected(before)) / _LIFETIME)
    return {name: float(ratio) for name, ratio in zip(("all", *TYPES), ratios, strict=True) if np.isfinite(ratio)}
