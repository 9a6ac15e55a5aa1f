"""The paper's checklist, computed. A check that passes is no proof that a design is unbiased."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spatialmw.econometrics.linear import fit_linear
from spatialmw.regional.model.estimate import average_effect, regress
from spatialmw.regional.model.panel import SAME, Sample
from spatialmw.regional.model.simulate import LEAST_REGIONS
from spatialmw.regional.model.sweep import WAGE_FLOOR, bias_threshold
from spatialmw.regional.settings import Specification

SIGNIFICANT = 0.05
HARMFUL_CORRELATION = 0.076  # enough for the large biases of the paper's Table 2
WEAK_F = 10.0
EXPOSURE_FORMS = ("fraction_affected", "gap", "quadratic_fraction_affected", "quadratic_gap")
CHECKED_WAGES = ("p10", "p50", "p90")
EVENT_COLUMNS = ["outcome", "year", "estimate", "std_error", "lower", "upper"]


@dataclass(frozen=True)
class Check:
    check: str
    subject: str = ""  # an outcome or a year
    value: float = np.nan
    std_error: float = np.nan
    p_value: float = np.nan
    warns: bool | None = None  # None where the panel cannot tell


@dataclass(frozen=True)
class Diagnostics:
    checks: tuple[Check, ...]
    event_study: pd.DataFrame  # the effect of mean exposure in each year, against the last one before the rise

    def tidy(self) -> pd.DataFrame:
        """One row a check, with a verdict: passes, warns or cannot tell."""
        table = pd.DataFrame(self.checks)
        verdicts = {True: "warns", False: "passes", None: "cannot tell"}
        return table.drop(columns="warns").assign(verdict=[verdicts[check.warns] for check in self.checks])


def diagnose(panel: pd.DataFrame, specification: Specification) -> Diagnostics:
    sample = Sample.of(panel, specification)
    events, pre_trends = zip(*(_event_study(sample, name) for name in (sample.employment, *CHECKED_WAGES)), strict=True)
    checks = [
        _flat_minimum(sample),
        *(pre_trends if len(sample.early_years) > 1 else [Check("pre_trend")]),
        *_placebo(sample),
        _mean_reversion(sample),
        _dispersion_trend(sample),
        *_functional_form(sample),
        _bite_shifter(sample),
        *(_level_dispersion(sample, year) for year in (specification.before, specification.after)),
        *_upper_tail(sample),
    ]
    return Diagnostics(tuple(checks), pd.concat(events, ignore_index=True))


def _tested(check: str, subject: str, row: dict | pd.Series) -> Check:
    warns = None if np.isnan(row["p_value"]) else bool(row["p_value"] < SIGNIFICANT)
    return Check(check, subject, row["estimate"], row["std_error"], row["p_value"], warns)


def _flat_minimum(sample: Sample) -> Check:
    """The largest move in any region's log minimum before the rise."""
    if len(sample.early_years) < 2:
        return Check("flat_minimum")
    early = sample.data[sample.data["post"] == 0].groupby("region")["minimum"]
    move = float((early.max() - early.min()).max())
    return Check("flat_minimum", value=move, warns=move > WAGE_FLOOR)


def _event_study(sample: Sample, outcome: str) -> tuple[pd.DataFrame, Check]:
    before = sample.specification.before
    base, years = sample.in_year(before), [int(year) for year in sorted(sample.data["year"].unique()) if year != before]
    mean = np.average(base["fraction_affected"], weights=base["weight"]) or 1.0

    def terms(source: Sample) -> dict[str, np.ndarray]:
        data = source.arrays
        return {f"in_{year}": data["fraction_affected"] / mean * (data["year"] == year) for year in years}

    own, other = sample.stacked if sample.halves else (sample, None)
    fit = regress(own, outcome, terms(own), [] if other is None else list(terms(other).values()))
    leads = [f"in_{year}" for year in years if year < before]
    statistic, p_value = fit.wald(leads) if leads else (np.nan, np.nan)
    check = _tested("pre_trend", outcome, {"estimate": statistic, "std_error": np.nan, "p_value": p_value})
    return fit.tidy()[: len(years)].assign(outcome=outcome, year=years)[EVENT_COLUMNS], check


def _placebo(sample: Sample) -> Iterator[Check]:
    """The fraction-affected design, moved back to the two last years before the rise."""
    earlier = sample.between(*sample.early_years[-2:]) if len(sample.early_years) > 1 else None
    if earlier is None or earlier.data["region"].nunique() < LEAST_REGIONS:
        yield Check("placebo")
        return
    for outcome in (sample.employment, *CHECKED_WAGES):
        yield _tested("placebo", outcome, average_effect(earlier, "fraction_affected", outcome))


def _mean_reversion(sample: Sample) -> Check:
    """The slope of the change in the log median on its first level, before the rise."""
    if len(sample.early_years) < 2:
        return Check("mean_reversion")
    frames = []
    for own in sample.halves or (sample,):
        first, second = map(own.in_year, sample.early_years[-2:])
        frames.append(first.assign(change=second["p50"] - first["p50"]).dropna(subset="change").reset_index())
    if len(frames[0]) < LEAST_REGIONS:
        return Check("mean_reversion")
    if sample.halves:  # a sampling error always reverts
        frame = pd.concat(frames).assign(other=np.concatenate([each["p50"] for each in frames[::-1]]))
        fit = fit_linear(
            frame.reset_index(),
            "change",
            endogenous=["p50"],
            instruments=["other"],
            weights="weight",
            clusters=["region"],
        )
    else:
        fit = fit_linear(frames[0], "change", ["p50"], weights="weight")
    return _tested("mean_reversion", "p50", fit.tidy().iloc[0])


def _dispersion_trend(sample: Sample) -> Check:
    """The yearly change in the standard deviation of log wages before the rise. Time effects do not absorb its harm."""
    early = sample.data[sample.data["post"] == 0]
    if "sd_log_wage" not in early or early.dropna(subset="sd_log_wage")["region"].duplicated().sum() < LEAST_REGIONS:
        return Check("dispersion_trend")
    fit = fit_linear(early, "sd_log_wage", ["year"], effects=["region"], weights="weight", clusters=["region"])
    return _tested("dispersion_trend", "sd_log_wage", fit.tidy().iloc[0])


def _functional_form(sample: Sample) -> Iterator[Check]:
    """The range of the four exposure designs' estimates, against the paper's line for a bias that matters."""
    for outcome in (sample.employment, "p10"):
        found = pd.Series([average_effect(sample, name, outcome)["estimate"] for name in EXPOSURE_FORMS]).dropna()
        if len(found) < 2:
            yield Check("functional_form", outcome)
            continue
        spread, line = found.max() - found.min(), bias_threshold(pd.Series([outcome]), pd.Series([found.median()]))[0]
        yield Check("functional_form", outcome, spread, warns=bool(spread >= line))


def _bite_shifter(sample: Sample) -> Check:
    """The weaker first-stage F of regional minimums as instruments. Without them nothing observed shifts the bite."""
    if not sample.has_regional_minimums:
        return Check("bite_shifter", warns=True)
    strength = float(average_effect(sample, "iv_two_instruments", sample.employment)["first_stage_f"])
    return Check("bite_shifter", value=strength, warns=not strength >= WEAK_F)


def _level_dispersion(sample: Sample, year: int) -> Check:
    """The correlation across regions of the mean and the standard deviation of log wages."""
    moments = sample.in_year(year).reindex(columns=["mean_log_wage", "sd_log_wage"]).dropna()
    if len(moments) < LEAST_REGIONS or moments.std().min() < SAME:
        return Check("level_dispersion", str(year))
    value = float(moments.corr().iloc[0, 1])
    error = np.sqrt((1 - value**2) / (len(moments) - 2))
    return Check("level_dispersion", str(year), value, error, warns=abs(value) >= HARMFUL_CORRELATION)


def _upper_tail(sample: Sample) -> Iterator[Check]:
    """An effect where a minimum wage should have little: one that is significant, or above the paper's floor."""
    for design, outcome in (("fraction_affected", "p90"), ("effective_mw", "p90_p50")):
        check = _tested(f"upper_tail_{design}", outcome, average_effect(sample, design, outcome))
        yield replace(check, warns=True) if abs(check.value) >= WAGE_FLOOR else check
