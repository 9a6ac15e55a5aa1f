"""The regression designs, defined once for simulations and for real panels.

Each regresses an outcome on terms x_rt. Its average effect is g'b, where g is the mean of x_after − x_before.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from spatialmw.errors import InputError, did_you_mean
from spatialmw.numerics.arrays import Floats

Data = Mapping[str, Any]  # arrays that broadcast together, or a data frame
Terms = Callable[[Data], list[Floats]]
LEVELS = ("p10", "p25", "p50", "p90")
GAPS = ("p10_p50", "p25_p50", "p90_p50")
GAPS_TO_P90 = ("p10_p90", "p25_p90", "p50_p90")


@dataclass(frozen=True)
class Design:
    label: str
    wage_outcomes: tuple[str, ...]  # those that the paper reports for it
    terms: Terms
    instruments: Terms | None = None
    effects: tuple[str, ...] = ("region", "year")
    grouped: bool = False  # its term sorts regions into two groups


def _bite(deflator: str) -> Terms:
    def terms(data: Data) -> list[Floats]:
        bite = data["minimum"] - data[deflator]
        return [bite, bite * bite]

    return terms


def _exposure(name: str, degree: int = 1) -> Terms:
    return lambda data: [data["post"] * data[name] ** power for power in range(1, degree + 1)]


def _minimum(data: Data) -> list[Floats]:
    return [data["minimum"], data["minimum"] ** 2]


def _ams(data: Data) -> list[Floats]:
    """Autor, Manning and Smith's instruments."""
    return [*_minimum(data), data["minimum"] * data["mean_p50"]]


_KAITZ, _AFFECTED, _GAP = _bite("p50"), _exposure("fraction_affected"), _exposure("gap")
DESIGNS = {
    "fraction_affected": Design("Fraction affected", LEVELS, _AFFECTED),
    "gap": Design("Gap", LEVELS, _GAP),
    "quadratic_fraction_affected": Design("Fraction affected, quadratic", LEVELS, _exposure("fraction_affected", 2)),
    "quadratic_gap": Design("Gap, quadratic", LEVELS, _exposure("gap", 2)),
    "binary_50": Design("Binary, 50% treated", LEVELS, _exposure("lowest_50"), grouped=True),
    "binary_90": Design("Binary, 90% treated", LEVELS, _exposure("lowest_90"), grouped=True),
    "fraction_affected_iv_gap": Design("Fraction affected, gap as instrument", LEVELS, _AFFECTED, _GAP),
    "gap_iv_fraction_affected": Design("Gap, fraction affected as instrument", LEVELS, _GAP, _AFFECTED),
    "effective_mw": Design("Effective minimum", GAPS, _KAITZ),
    "effective_mw_no_region_fe": Design("Effective minimum, no region effects", GAPS, _KAITZ, effects=("year",)),
    "effective_mw_no_time_fe": Design("Effective minimum, no time effects", GAPS, _KAITZ, effects=("region",)),
    "iv_two_instruments": Design("Effective minimum, two instruments", GAPS, _KAITZ, _minimum),
    "iv_three_instruments_ams": Design("Effective minimum, three instruments", GAPS, _KAITZ, _ams),
    "iv_ams_no_time_fe": Design(
        "Effective minimum, three instruments, no time effects", GAPS, _KAITZ, _ams, ("region",)
    ),
    "effective_mw_p90": Design("Effective minimum against p90", GAPS_TO_P90, _bite("p90")),
}


def chosen_designs(names: Iterable[str] | None) -> dict[str, Design]:
    names = list(DESIGNS if names is None else names)
    for name in names:
        if name not in DESIGNS:
            hint = did_you_mean(name, DESIGNS) or f" Use one of: {', '.join(DESIGNS)}."
            raise InputError(f"There is no design '{name}'.{hint}")
    return {name: DESIGNS[name] for name in names}


def outcome_of(data: Data, name: str) -> Floats:
    """A column, or a difference of two such as p10_p50."""
    if name in data:
        return data[name]
    top, _, bottom = name.partition("_")
    if top not in data or bottom not in data:
        raise InputError(f"There is no outcome '{name}'. Use emp, log_emp, a quantile like p10, or a gap like p10_p50.")
    return data[top] - data[bottom]


def lowest_paid(median: Floats) -> dict[str, Floats]:
    """The binary treatments, from medians whose last axis is the region. Regions tied at a cut-off are treated."""
    cutoffs = np.quantile(median, [0.5, 0.9], axis=-1, keepdims=True)
    return {"lowest_50": 1.0 * (median <= cutoffs[0]), "lowest_90": 1.0 * (median <= cutoffs[1])}
