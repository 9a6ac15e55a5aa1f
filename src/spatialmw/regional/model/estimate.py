"""The designs on a real panel of two or more years, through the shared regression layer."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.econometrics.fit import Fit
from spatialmw.econometrics.linear import fit_linear
from spatialmw.notes import Note
from spatialmw.regional.model.designs import DESIGNS, chosen_designs, outcome_of
from spatialmw.regional.model.panel import Sample
from spatialmw.regional.settings import Specification

# With time effects, a national minimum leaves these fewer instruments than terms.
NEED_REGIONAL_MINIMUMS = ("iv_two_instruments", "iv_three_instruments_ams")


@dataclass(frozen=True)
class Estimates:
    table: pd.DataFrame
    notes: tuple[Note, ...]

    def tidy(self) -> pd.DataFrame:
        """The average effect by design and outcome, with its error and interval; NaN where it is not identified."""
        return self.table.copy()


def estimate(panel: pd.DataFrame, specification: Specification) -> Estimates:
    sample = Sample.of(panel, specification)
    rows = [
        average_effect(sample, name, outcome)
        for name in designs_for(sample)
        for outcome in (sample.employment, *DESIGNS[name].wage_outcomes)
    ]
    table = pd.DataFrame(rows)
    notes = [
        Note("warning", f"{DESIGNS[name].label}: the panel holds no variation that identifies this design")
        for name in table.loc[table["estimate"].isna(), "design"].unique()
    ]
    return Estimates(table, (*sample.notes, *notes))


def designs_for(sample: Sample) -> list[str]:
    """Those asked for, or else all that the kind of minimum allows."""
    asked = sample.specification.designs
    everything = asked is not None or sample.has_regional_minimums
    return [name for name in chosen_designs(asked) if everything or name not in NEED_REGIONAL_MINIMUMS]


def average_effect(sample: Sample, name: str, outcome: str) -> dict[str, Any]:
    design, data, specification = DESIGNS[name], sample.data, sample.specification
    terms = {f"term_{place}": values for place, values in enumerate(design.terms(data))}
    instruments = design.instruments(data) if design.instruments else []
    fit = regress(sample, outcome, terms, instruments, design.effects, specification.trends)

    columns = pd.DataFrame(terms).set_axis(data["region"])
    before, after = (columns[data["year"].to_numpy() == year] for year in (specification.before, specification.after))
    change = np.average(after - before, axis=0, weights=sample.in_year(specification.before)["weight"])
    own = slice(len(terms))
    effect, variance = change @ fit.coefficients[own], change @ fit.covariance[own, own] @ change
    combined = Fit((outcome,), np.array([effect]), np.array([[variance]]), fit.observations, fit.clusters, fit.degrees)
    row = combined.tidy().rename(columns={"term": "outcome"}).iloc[0].to_dict()
    return {"design": name, **row, "first_stage_f": min(fit.first_stage_f.values(), default=np.nan)}


def regress(
    sample: Sample,
    outcome: str,
    terms: dict[str, pd.Series],
    instruments: Sequence[pd.Series] = (),
    effects: Sequence[str] = ("region", "year"),
    trends: bool = False,
) -> Fit:
    """With the sample's weights and controls, clustered by region. `terms` come first in the result."""
    data, controls = sample.data, [f"control_{name}" for name in sample.specification.controls]
    excluded = {f"instrument_{place}": values for place, values in enumerate(instruments)}
    frame = pd.DataFrame({"outcome": outcome_of(data, outcome), **terms, **excluded})
    return fit_linear(
        frame.join(data[["region", "year", "weight", *controls]]),
        "outcome",
        controls if excluded else [*terms, *controls],
        endogenous=list(terms) if excluded else (),
        instruments=list(excluded),
        effects=effects,
        trends=[("region", "year")] if trends else (),
        weights="weight",
        clusters=["region"],
    )
