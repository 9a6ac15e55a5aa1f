"""Jobs and pay in a panel of counties or states. With y log jobs or log pay, and m the log minimum wage:

    two_way   y = β m + place + period
    pairs     y = β m + place × pair + pair × period, over neighbouring counties in different states

The second is the design of Dube, Lester and Reich (2010): a county enters once for each neighbour. The own-wage
elasticity is that of jobs to pay, with m as the instrument for pay.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.border.model.estimate import COLUMNS
from spatialmw.econometrics.effects import usable_rows
from spatialmw.econometrics.jackknife import LeaveOut
from spatialmw.econometrics.linear import fit_linear
from spatialmw.errors import NotIdentifiedError
from spatialmw.numerics.arrays import log_or
from spatialmw.places import refuse_rows, require_columns

OUTCOMES = ("pay", "jobs")
FIGURES = [*COLUMNS[1:], "first_stage_f"]


def with_logs(panel: pd.DataFrame) -> pd.DataFrame:
    """Checks the panel, and adds `period`, the logs and, unless it is there, `state` from the FIPS code in `place`."""
    keys = ["place", "year", *panel.columns.intersection(["quarter"])]
    require_columns(panel, "the panel", [*keys, "minimum_wage", "jobs"])
    blank = panel[[*keys, *panel.columns.intersection(["state"])]].isna().any(axis=1).to_numpy()
    refuse_rows(panel, "the panel", blank, "a place, state or period is blank. Fill it in.")
    refuse_rows(panel, "the panel", panel.duplicated(keys).to_numpy(), "{place} appears twice in {year}. Keep one row.")
    place = panel["place"].astype(str)
    if "state" not in panel:
        uncoded = ~place.str.fullmatch(r"\d{1,2}|\d{4,5}").to_numpy(bool)
        refuse_rows(panel, "the panel", uncoded, "{place} is no FIPS code of a state or county. Add a column `state`.")
        place = place.str.zfill(5).where(place.str.len() > 2, place.str.zfill(2))
        panel = panel.assign(state=place.str[:2])
    frame = panel.assign(place=place, period=panel.groupby(keys[1:]).ngroup())
    for name in frame.columns.intersection([*OUTCOMES, "minimum_wage"]):
        values = frame[name].to_numpy(float)
        refuse_rows(frame, "the panel", values < 0, f"{name} is negative. Give levels, not logs.")
        frame[f"log_{name}"] = log_or(values, np.nan)
    return frame


def elasticities(
    panel: pd.DataFrame, neighbors: pd.DataFrame | None = None, controls: Sequence[str] = (), weights: str | None = None
) -> pd.DataFrame:
    """A row for each `design` and `outcome`: pay and jobs to the minimum, and own_wage, which is jobs to pay.

    `panel` has place, year, minimum_wage, jobs, and optionally quarter, pay and state. `neighbors` has county and
    neighbor, and adds the pairs design. An elasticity that is not identified gets NaN and a `reason`.
    """
    frame = with_logs(panel)
    require_columns(frame, "the panel", [*controls, *([weights] if weights else [])])
    designs: dict[str, tuple[pd.DataFrame, dict[str, Any]]] = {
        "two_way": (frame, {"effects": ["place", "period"], "clusters": ["state"], "leave_out": LeaveOut("state")})
    }
    if neighbors is not None:
        cell = ("pair", "period")
        options = {"effects": [("pair", "place"), cell], "clusters": ["state", "border"]}
        designs["pairs"] = _stack_pairs(frame, neighbors), options | {"leave_out": LeaveOut("state", within=cell)}
    fits = [fit_outcomes(name, rows, controls, weights=weights, **options) for name, (rows, options) in designs.items()]
    return pd.concat(fits, ignore_index=True)


def _stack_pairs(frame: pd.DataFrame, neighbors: pd.DataFrame) -> pd.DataFrame:
    require_columns(neighbors, "neighbors", ["county", "neighbor"])
    ends = pd.DataFrame(np.sort(neighbors[["county", "neighbor"]].astype(str).to_numpy(), axis=1)).drop_duplicates()
    states = ends.apply(lambda end: end.map(frame.groupby("place")["state"].first())).dropna().astype(str)
    states = states[states[0] != states[1]]
    pairs = ends.loc[states.index].assign(
        pair=states.index, border=["-".join(sorted(two)) for two in states.to_numpy()]
    )
    sides = pairs.melt(["pair", "border"], value_name="place")[["pair", "border", "place"]].astype({"place": str})
    return sides.merge(frame.drop(columns=["pair", "border"], errors="ignore"), on="place")


def fit_outcomes(
    design: str, rows: pd.DataFrame, controls: Sequence[str] = (), instrument: str | None = None, **options: Any
) -> pd.DataFrame:
    """The three elasticities of one design. `instrument` stands in for the minimum wage's own variation."""
    minimum = "log_minimum_wage"
    equations = {name: (f"log_{name}", minimum) for name in OUTCOMES if f"log_{name}" in rows}
    if "pay" in equations:
        equations["own_wage"] = ("log_jobs", "log_pay")
    found, source = [], instrument or minimum
    for name, (outcome, term) in equations.items():
        roles = {"regressors": [term, *controls]}
        if term != source:
            roles = {"regressors": [*controls], "endogenous": [term], "instruments": [source]}
        row: dict[str, Any] = {"design": design, "outcome": name}
        try:
            sample, dropped = usable_rows(rows, [outcome, term, source, *controls], options["effects"], [])
            fit = fit_linear(sample, outcome, **roles, **options)  # type: ignore[arg-type]
        except NotIdentifiedError:
            found.append(row | {"reason": "no two places in different states are both seen in two periods"})
            continue
        row |= fit.tidy().iloc[0].to_dict() | {"first_stage_f": fit.first_stage_f.get(term, np.nan)}
        row |= {f"{key}s": sample[key].nunique() for key in ("place", "pair") if key in sample}
        row["dropped"] = "; ".join(f"{count:,} {why}" for why, count in (*dropped.items(), *fit.dropped.items()))
        if np.isnan(row["estimate"]):
            row["reason"] = "the minimum wage moves alike in the places compared, or the controls account for it"
        found.append(row)
    return pd.DataFrame(found).reindex(columns=["design", "outcome", *FIGURES, "places", "pairs", "dropped", "reason"])
