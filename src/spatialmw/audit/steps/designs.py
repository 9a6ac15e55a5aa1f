"""Each design on a two-year panel from one world, beside the effect that it is meant to estimate.

That effect is always the mean over the design's treated units of log(with the rise / without it), divided by the
log rise. A panel holds the model's expected counts. The estimators are linear in the logs, so their result on it
is their mean over panels with any noise of mean zero added to those logs.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
import pandas as pd

from spatialmw.audit.steps.worlds import Worlds
from spatialmw.border.model.designs import WITHIN, Design
from spatialmw.border.model.estimate import estimate
from spatialmw.econometrics.linear import fit_linear
from spatialmw.errors import NotIdentifiedError
from spatialmw.numerics.arrays import Floats, Ints, Mask, divide, sum_by
from spatialmw.numerics.distance import haversine_km
from spatialmw.regional.model.estimate import average_effect
from spatialmw.regional.model.panel import Sample
from spatialmw.regional.settings import Specification

End = Literal["residence", "workplace"]


@dataclass(frozen=True)
class Comparison:
    """The locations that a design may use."""

    band: Mask  # on both sides
    controls: Mask  # untreated, within the band or beyond it
    least_commuters: float
    both_sides: bool = False  # every flow in the band, as in the published border tables


@dataclass(frozen=True)
class Finding:
    truth: float
    estimate: float
    treated_units: int
    control_units: int


def border_design(worlds: Worlds, world: str, comparison: Comparison, design: Design, raised: End) -> Finding:
    """The treated flows cross the border, and have the rise at their `raised` end."""
    home, work, treated = worlds.pairs.residence, worlds.pairs.workplace, worlds.treated
    # Commuters across the border exist in the linked world alone. Only the comparison flows change worlds.
    low = np.where(treated[home] | treated[work], worlds.employed["linked"][:, 0], worlds.employed[world][:, 0])
    large = worlds.employed["linked"][0, 0] >= comparison.least_commuters
    in_band = large & comparison.band[home] & comparison.band[work]
    hit, other = (work, home) if raised == "workplace" else (home, work)
    target = in_band & treated[hit] & ~treated[other]
    weights = np.ones(len(home))
    if comparison.both_sides:
        controls = in_band & ~target
    elif design.comparison == "panel":
        controls = large & comparison.controls[home] & comparison.controls[work] & (home != work)
    else:
        controls = large & comparison.controls[hit] & np.isin(other, other[target])
        # Effects for the shared end weigh a treated flow by the share of controls among the flows at that end.
        compared, hit_flows = sum_by(1.0 * np.array([controls, target]), other, len(treated))
        weights = divide(compared, compared + hit_flows)[other]
        target &= weights > 0
    _require(target, controls, "flows of at least `least_commuters`")

    rows = np.flatnonzero(target | controls)
    # The panel design compares with other borders, so there each untreated location is a state.
    state = np.where(treated, -1, np.arange(len(treated)) if design.comparison == "panel" else 0)
    panel = _two_years(low=low[:, rows], residence=home[rows], workplace=work[rows], segment=home[rows])
    for end in ("residence", "workplace"):
        panel[f"{end}_state"] = state[panel[end]]
        panel[f"{end}_minimum"] = np.exp(worlds.log_rise * panel["year"] * treated[panel[end]])
    if design.comparison == "panel":
        found = estimate(panel, design).coefficient(f"log_{raised}_minimum")
    else:
        # The gap is workplace less residence.
        found = estimate(panel, design).coefficient("gap") * (1 if raised == "workplace" else -1)
    truth = _elasticity(worlds, low[:, target], weights[target])
    return Finding(truth, found, int(target.sum()), int(controls.sum()))


def contiguous_pairs(worlds: Worlds, world: str, comparison: Comparison, end: End) -> Finding:
    """Each treated location against its nearest control, with pair-year effects (Dube, Lester and Reich 2010)."""
    low = worlds.by_place(worlds.employed[world][:, 0], end)
    treated, controls = _locations(worlds, comparison, low)
    lat, lon = worlds.places.lat, worlds.places.lon
    km = haversine_km(lat[treated, None], lon[treated, None], lat[controls], lon[controls])
    nearest = controls[km.argmin(axis=1)]
    place = np.concatenate([treated, nearest])
    panel = _two_years(log_low=np.log(low[:, place]), place=place, pair=np.tile(treated, 2))
    panel["log_minimum"] = worlds.log_rise * panel["year"] * worlds.treated[panel["place"]]
    found = fit_linear(panel, "log_low", ["log_minimum"], effects=["place", ("pair", "year")])
    truth = _elasticity(worlds, low[:, treated])
    return Finding(truth, found.coefficient("log_minimum"), len(treated), len(set(nearest)))


def fraction_affected(worlds: Worlds, world: str, comparison: Comparison, end: End, law_at: End) -> Finding:
    """All groups' employment at `end`, on the share of it that is low-wage and has its `law_at` end treated."""
    employed = worlds.employed[world]
    total = worlds.by_place(employed.sum(axis=1), end)
    covered = worlds.by_place(employed[:, 0] * worlds.treated[getattr(worlds.pairs, law_at)], end)
    affected = divide(covered[0], total[0])
    treated, controls = _locations(worlds, comparison, total)
    place = np.concatenate([treated, controls])
    panel = _two_years(log_emp=np.log(total[:, place]), region=place, fraction_affected=affected[place])
    sample = Sample(panel.assign(post=panel["year"], weight=1.0), Specification(before=0, after=1), "log_emp")
    overall = average_effect(sample, "fraction_affected", "log_emp")["estimate"]
    # That is the effect at the mean exposure of all locations, controls too.
    found = overall * affected[treated].mean() / affected[place].mean() / worlds.log_rise
    return Finding(_elasticity(worlds, total[:, treated]), found, len(treated), len(controls))


def _locations(worlds: Worlds, comparison: Comparison, counts: Floats) -> tuple[Ints, Ints]:
    treated, controls = comparison.band & worlds.treated & (counts[0] > 0), comparison.controls & (counts[0] > 0)
    _require(treated, controls, "locations with workers")
    return np.flatnonzero(treated), np.flatnonzero(controls)


def _require(treated: Mask, controls: Mask, units: str) -> None:
    if not (treated.any() and controls.any()):
        raise NotIdentifiedError(f"the sample lacks treated or control {units}")


def _two_years(**columns: np.ndarray) -> pd.DataFrame:
    """Columns are [year, unit] or [unit]."""
    *values, year = np.broadcast_arrays(*columns.values(), np.arange(2)[:, None])
    return pd.DataFrame({name: each.ravel() for name, each in zip([*columns, "year"], [*values, year], strict=True)})


def _elasticity(worlds: Worlds, counts: Floats, weights: Floats | None = None) -> float:
    return float(np.average(np.log(counts[1] / counts[0]), weights=weights) / worlds.log_rise)


DESIGNS: dict[str, Callable[[Worlds, str, Comparison], Finding]] = {
    "border_panel": partial(border_design, design=Design(), raised="workplace"),
    "border_same_residence": partial(border_design, design=WITHIN, raised="workplace"),
    "border_same_workplace": partial(border_design, design=Design("workplace", "pairs"), raised="residence"),
    "pairs_workplace": partial(contiguous_pairs, end="workplace"),
    "pairs_residence": partial(contiguous_pairs, end="residence"),
    "fraction_workplace": partial(fraction_affected, end="workplace", law_at="workplace"),
    "fraction_residence": partial(fraction_affected, end="residence", law_at="residence"),
    "fraction_residence_traced": partial(fraction_affected, end="residence", law_at="workplace"),
}
USE_BOTH_SIDES = ("border_same_residence", "border_same_workplace")
