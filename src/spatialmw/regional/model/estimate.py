"""The designs on a real panel of two or more years, through the shared regression layer.

In a survey one sampling error enters both an outcome, such as p10 − p50, and a term, such as mw − p50, and makes an
effect out of nothing. So each random half's terms are instrumented by the other half's, whose error is independent.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.linear import fit_linear
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats
from spatialmw.regional.model.designs import DESIGNS, Design, chosen_designs, outcome_of
from spatialmw.regional.model.panel import Sample
from spatialmw.regional.settings import Specification

# With time effects, a national minimum leaves these fewer instruments than terms.
NEED_REGIONAL_MINIMUMS = ("iv_two_instruments", "iv_three_instruments_ams")
PAPER_COLUMNS = ["estimate", "std_error", "lower", "upper", "p_value"]


@dataclass(frozen=True)
class Estimates:
    table: pd.DataFrame
    notes: tuple[Note, ...]

    def tidy(self) -> pd.DataFrame:
        """The average effect by design and outcome, with its error and interval; NaN where it is not identified.

        With a survey's halves these are the split sample's, and the paper's estimator is in columns `paper_…`.
        """
        return self.table.copy()


def estimate(panel: pd.DataFrame, specification: Specification) -> Estimates:
    sample = Sample.of(panel, specification)
    cells = [(name, each) for name in designs_for(sample) for each in (sample.employment, *DESIGNS[name].wage_outcomes)]
    table = pd.DataFrame([average_effect(sample, *cell) for cell in cells])
    if sample.halves:
        whole = replace(sample, halves=())
        table = table.join(pd.DataFrame([average_effect(whole, *c) for c in cells])[PAPER_COLUMNS].add_prefix("paper_"))
    notes = [
        Note("warning", f"{DESIGNS[name].label}: the panel holds no variation that identifies this design")
        for name in table.loc[table["estimate"].isna(), "design"].unique()
    ]
    if sample.halves:
        notes.append(Note("assumed", "Workers are sampled independently: each random half instruments the other."))
    return Estimates(table, (*sample.notes, *notes))


def designs_for(sample: Sample) -> list[str]:
    """Those asked for, or else all that the kind of minimum allows."""
    asked = sample.specification.designs
    everything = asked is not None or sample.has_regional_minimums
    return [name for name in chosen_designs(asked) if everything or name not in NEED_REGIONAL_MINIMUMS]


def average_effect(sample: Sample, name: str, outcome: str) -> dict[str, Any]:
    design = DESIGNS[name]
    if sample.halves:
        fit, effect, variance = _split_effect(sample, design, outcome)
    else:
        fit = _fit(sample, design, outcome, sample, sample if design.instruments else None)
        effect, variance = _combine(fit, _changes(sample, design).sum(axis=0))
    combined = Fit((outcome,), np.array([effect]), np.array([[variance]]), fit.observations, fit.clusters, fit.degrees)
    row = combined.tidy().iloc[0].to_dict()
    return {
        "design": name,
        "outcome": row.pop("term"),
        **row,
        "first_stage_f": min(fit.first_stage_f.values(), default=np.nan),
    }


def _split_effect(sample: Sample, design: Design, outcome: str) -> tuple[Fit, float, float]:
    both, other = sample.stacked
    crossed = _fit(both, design, outcome, other, other if design.instruments else None)
    # The regions that change groups by chance are those near the line, so instrumenting would overstate the effect.
    fit = crossed if design.grouped else _fit(both, design, outcome, both, other)
    first, second = (_changes(half, design) for half in sample.halves)
    change = (first + second).sum(axis=0) / 2
    (effect, variance), (shrunk, its_variance) = _combine(fit, change), _combine(crossed, change)
    variance += np.sum(((first - second) / 2 @ fit.coefficients[: len(change)]) ** 2)  # g is sampled too
    # The crossed regression shrinks an effect, but its test holds however weak the instruments. Claim no more.
    variance = np.fmax(variance, its_variance * (effect / shrunk) ** 2 if shrunk else np.nan)
    return replace(fit, observations=fit.observations // 2), effect, variance


def _fit(sample: Sample, design: Design, outcome: str, terms: Sample, instruments: Sample | None) -> Fit:
    """The design, with its terms and its instruments taken from those samples."""
    named = {f"term_{place}": values for place, values in enumerate(design.terms(terms.arrays))}
    excluded = [] if instruments is None else (design.instruments or design.terms)(instruments.arrays)
    return regress(sample, outcome, named, excluded, design.effects, sample.specification.trends)


def _changes(sample: Sample, design: Design) -> Floats:
    """Each region's part of g, by term. Both years list the regions in one order."""
    data, specification = sample.arrays, sample.specification
    before, after = (data["year"] == year for year in (specification.before, specification.after))
    terms, weight = np.column_stack(design.terms(data)), data["weight"][before, None]
    return (terms[after] - terms[before]) * weight / weight.sum()


def _combine(fit: Fit, change: Floats) -> tuple[float, float]:
    own = slice(len(change))
    return float(change @ fit.coefficients[own]), float(change @ fit.covariance[own, own] @ change)


def regress(
    sample: Sample,
    outcome: str,
    terms: dict[str, Floats],
    instruments: Sequence[Floats] = (),
    effects: Sequence[str] = ("region", "year"),
    trends: bool = False,
) -> Fit:
    """With the sample's weights and controls, clustered by region. `terms` come first in the result."""
    data, controls = sample.arrays, [f"control_{name}" for name in sample.specification.controls]
    excluded = {f"instrument_{place}": values for place, values in enumerate(instruments)}
    half = ["half"] if "half" in data else []  # a mean over both halves would carry one's error into the other
    kept = {name: data[name] for name in ("region", "year", "weight", *half, *controls)}
    return fit_linear(
        pd.DataFrame({"outcome": outcome_of(data, outcome), **terms, **excluded, **kept}),
        "outcome",
        controls if excluded else [*terms, *controls],
        endogenous=list(terms) if excluded else (),
        instruments=list(excluded),
        effects=[[effect, *half] for effect in effects],
        trends=[(["region", *half], "year")] if trends else (),
        weights="weight",
        clusters=["region"],
    )
