"""The estimates in Table A1 of Baum-Snow and Pavan (2010), with every value that is not the printed one marked."""

from typing import Any

from spatialmw.careers.model.economy import ESTIMABLE, NAMES, Economy
from spatialmw.errors import InputError

# parameter: (college, high school)
_TABLE: dict[str, tuple[Any, Any]] = {
    "intercept": ([[6.66, 6.70, 6.66], [7.02, 7.11, 7.04]], [[6.41, 6.52, 6.26], [6.62, 6.71, 6.70]]),
    "learning": ([[0.052, 0.058, 0.069], [0.087, 0.079, 0.100]], [[0.061, 0.074, 0.062], [0.054, 0.071, 0.051]]),
    "reward": ([1, 1.36, 1.35], [1, 0.96, 1.58]),
    "curvature": ([1, 1.16, 1.21], [1, 1.05, 1.27]),
    "quadratic": (-0.0056, -0.0054),
    "cubic": (0.00024, 0.00020),
    "job_offers": ([[0.11, 0.12, 0.11], [0.06, 0.07, 0.11]], [[0.10, 0.13, 0.12], [0.22, 0.26, 0.24]]),
    "unemployed_offers": ([[0.14, 0.19, 0.14], [0.08, 0.11, 0.09]], [[0.13, 0.18, 0.18], [0.18, 0.17, 0.21]]),
    "reach": ([0.39, 0.29, 0.18], [0.20, 0.09, 0.05]),
    "own_class_reach": (1.34, 1.31),
    "layoff": ([[0.003, 0.008, 0.004], [0.006, 0.008, 0.016]], [[0.009, 0.007, 0.002], [0.009, 0.030, 0.006]]),
    "amenity": ([0, 0.18, 0.20], [0, 0.06, 0.06]),
    "moving_cost": (14.42, 7.43),
    "moving_cost_slope": (0.95, 3.99),
    "moving_cost_curve": (0.04, -0.20),
    "benefit": ([[-0.73, -1.36, -0.39], [0.01, -0.95, -1.25]], [[0.34, 0.39, 0.31], [0.89, 0.76, 0.73]]),
    "low_share": ([0.54, 0.49, 0.66], [0.53, 0.71, 0.65]),
    "match_sd": ([[0.36, 0.39, 0.38], [0.34, 0.31, 0.36]], [[0.34, 0.26, 0.32], [0.38, 0.50, 0.31]]),
    "unemployment_sd": (8.82, 6.86),
    "switching_sd": (8.58, 3.63),
    "moving_sd": (22.05, 23.94),
    "noise_sd": ([0.30, 0.29, 0.29], [0.27, 0.22, 0.25]),
    "entry_share": ([0.23, 0.40, 0.37], [0.36, 0.36, 0.28]),  # Table 3
    "log_price": ([0, 0.06, 0.18], [0, 0.03, 0.19]),  # Tables 9 and 10
}
_BOTH = {
    "unemployment_sd": "calibrated: illegible, set to match the job-to-unemployment rate",
    "noise_sd.large": "assumed: illegible, set near the other two",
}
_HIGH_SCHOOL = _BOTH | {"reward.large": "calibrated: illegible, set to match the large-city premium"}
NOT_PRINTED = {
    "college": _BOTH,
    "high_school": _HIGH_SCHOOL | {"own_class_reach": "replaced: 2.31 is printed, and gives too many moves"},
    "high_school_printed": _HIGH_SCHOOL,
}


def preset(name: str) -> Economy:
    """`college`, `high_school`, or `high_school_printed`, which keeps the printed γ."""
    if name not in NOT_PRINTED:
        raise InputError(f"There is no preset '{name}'. Choose one of {', '.join(NOT_PRINTED)}.")
    economy = Economy.of({key: pair[name != "college"] for key, pair in _TABLE.items()})
    return economy.replace(own_class_reach=2.31) if name == "high_school_printed" else economy


def sources(name: str) -> list[str]:
    """Where each of a preset's values comes from, in the order of its `tidy()`."""
    return [
        NOT_PRINTED[name].get(term, "printed" if estimable else "normalised")
        for term, estimable in zip(NAMES, ESTIMABLE, strict=True)
    ]
