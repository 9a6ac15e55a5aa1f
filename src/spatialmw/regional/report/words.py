"""Names and sentences for the regional exhibits."""

import pandas as pd

from spatialmw.regional.model.designs import DESIGNS
from spatialmw.report import formats

DESIGN_LABELS = {name: design.label for name, design in DESIGNS.items()}
MAIN_DESIGNS = ("fraction_affected", "gap", "effective_mw")
THRESHOLD = "A bias matters from a quarter of the truth, and at least 0.005 for employment or 0.05 for wages."
# check → what it measures, and what a warning means
CHECKS = {
    "flat_minimum": ("Move in the log minimum before the rise", "The earlier years were treated too."),
    "pre_trend": ("Pre-trend, joint F", "Exposed regions were already on another path."),
    "placebo": ("Placebo before the rise", "The design finds an effect where there was no rise."),
    "mean_reversion": (
        "Mean reversion or convergence",
        "Exposure designs take it for an effect; region trends can make that worse.",
    ),
    "dispersion_trend": ("Yearly trend in dispersion", "It biases exposure designs even if all regions share it."),
    "functional_form": (
        "Range over fraction affected, gap and their quadratics",
        "The answer rests on functional form.",
    ),
    "bite_shifter": (
        "Regional minimums as instruments, F",
        "Nothing observed shifts the bite enough. Use the effective minimum only if you can name what does.",
    ),
    "level_dispersion": (
        "Correlation of wage level and dispersion",
        "A latent correlation of 0.076 badly biases the effective minimum. Part of this one is the minimum's doing.",
    ),
    "upper_tail_fraction_affected": ("Upper tail, fraction affected", "A minimum should do little this high up."),
    "upper_tail_effective_mw": ("Upper tail, effective minimum", "A minimum should do little this high up."),
}


def outcome_label(name: str) -> str:
    named = {"emp": "Employment rate", "log_emp": "Log jobs", "sd_log_wage": "SD of log wages"}
    return named.get(name, name.replace("_", " − "))


def three(value: float) -> str:
    return formats.decimal(value, 3)


def points(value: float) -> str:
    return formats.decimal(100 * value, 2)


def employment_unit(outcome: str) -> str:
    return "percentage points" if outcome == "emp" else "log points"


def employment_rows(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["outcome"].isin(["emp", "log_emp"])]


def main_rows(table: pd.DataFrame) -> pd.DataFrame:
    """The identified employment rows of the three usual designs, or else the first three there are."""
    rows = employment_rows(table).dropna(subset="estimate")
    usual = rows[rows["design"].isin(MAIN_DESIGNS)]
    return usual if len(usual) else rows.head(3)
