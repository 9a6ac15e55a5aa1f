"""Bite from a survey of workers: the percentage rise in the low group's wage bill over that in the minimum.

The model's low group is the jobs with the lowest monthly earnings. In a survey it is the same share of each state's
workers, taken from the bottom: by weekly pay where the survey has it, else by hourly wage. When the minimum goes from
m to m', a wage w becomes

    max(w, m' · min(1, w / m))

so pay between the two rises to m', pay under m (tips, exemptions, misreports) keeps its ratio to the minimum, and
nothing above m' moves. Bite therefore lies between zero and one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats
from spatialmw.places import require_columns

COLUMNS, OPTIONAL_COLUMNS = ("year", "state", "weight", "wage"), ("hours", "weekly_pay")
FEW_RECORDS = 100
SMALLEST_RISE = 1e-6


@dataclass(frozen=True)
class LowWageWorkers:
    """`records` has state, wage (an hour, in the study's year) and weight (people, or their hours where known)."""

    records: pd.DataFrame
    notes: tuple[Note, ...] = ()

    def bite(self, states: Sequence[str], old: Floats | float, new: Floats | float) -> Floats:
        """The bite of each rise from `old` to `new` dollars. Where there is no rise, that of a very small one."""
        rises = pd.DataFrame({"state": list(states), "old": np.asarray(old), "new": np.asarray(new)})
        if not (np.isfinite(rises[["old", "new"]]).all(axis=None) and (rises["old"] > 0).all()):
            raise InputError("Bite needs a minimum wage above zero before the rise, and one after it. Give both.")
        if absent := sorted(set(states) - set(self.records["state"].unique())):
            raise InputError(f"The survey has no wages for state {list_some(absent)}. Use one that has, or set bite.")
        rises["new"] = np.maximum(rises["new"], rises["old"] * (1 + SMALLEST_RISE))
        by_state, bites = self.records.groupby("state"), np.empty(len(rises))
        for (state, before, after), rows in rises.groupby(["state", "old", "new"]):
            wage, weight = by_state.get_group(state)[["wage", "weight"]].to_numpy().T
            gain = np.maximum(after * np.minimum(1, wage / before) - wage, 0)
            bites[rows.index] = (weight @ gain) / (weight @ wage) / (after / before - 1)
        return bites


def low_wage_workers(
    workers: pd.DataFrame, share: float | Mapping[str, float], year: int, wage_growth: float | None = None
) -> LowWageWorkers:
    """The lowest-paid `share` of each state's workers in each survey year, with wages moved to `year`.

    `share` is the low group's share of jobs: one for all states, or one for each state that is wanted.
    `wage_growth` is the yearly growth of wages (0.04 for 4%); it is needed when the survey is of another year.
    """
    require_columns(workers, "workers", list(COLUMNS))
    source = workers.attrs.get("source", "the survey")
    shares = dict(share) if isinstance(share, Mapping) else dict.fromkeys(workers["state"].dropna().unique(), share)
    if not all(0 < value <= 1 for value in shares.values()):
        raise InputError("The low group's share of jobs must be above zero and at most one. Correct it.")
    wanted = workers[workers["state"].isin(list(shares))]
    paid = wanted[(wanted["wage"] > 0) & (wanted["weight"] > 0)].reset_index(drop=True)
    absent = sorted(set(shares) - set(paid["state"].unique()))
    if absent or paid.empty:
        raise InputError(f"{source} has no wages for state {list_some(absent) or 'codes'}. Use another, or set bite.")
    notes = [Note("dropped", "Bite: survey records without a wage.", len(wanted) - len(paid), "rows")]

    # One rule for all records: pooled files of which only some have hours are all read without them.
    weekly = all(name in paid and paid.groupby("year")[name].count().all() for name in OPTIONAL_COLUMNS)
    if weekly:
        known = (paid["weekly_pay"] > 0) & (paid["hours"] > 0)
        notes.append(Note("dropped", "Bite: wages without hours or weekly pay.", int((~known).sum()), "rows"))
        paid = paid[known]
    inside = _part_inside(paid, "weekly_pay" if weekly else "wage", shares)
    low = paid.assign(weight=paid["weight"] * inside * (paid["hours"] if weekly else 1.0))[inside > 0]
    notes.append(Note("assumed", _rule(shares, weekly), len(low), "rows"))

    if (low["year"] != year).any():
        years = list_some(sorted(low["year"].unique()))
        if wage_growth is None:
            raise InputError(f"{source} is of {years} and the study of {year}. Set wage_growth, such as 0.04 a year.")
        low = low.assign(wage=low["wage"] * (1 + wage_growth) ** (year - low["year"]))
        text = (
            f"Bite: wages of {years} are moved to {year} at {wage_growth:.1%} a year. They still bear the mark of the "
            "minimum of their own year: where that outgrew other wages, bite is understated."
        )
        notes.append(Note("assumed", text))
    counts = low["state"].value_counts()
    if thin := sorted(counts.index[counts < FEW_RECORDS]):
        text = f"Bite rests on fewer than {FEW_RECORDS} records in state {list_some(thin)}. Pool more years."
        notes.append(Note("warning", text, len(thin), "states"))
    records = low[["state", "wage", "weight"]].reset_index(drop=True)
    return LowWageWorkers(records, tuple(note for note in notes if note.count != 0))


def _part_inside(paid: pd.DataFrame, pay: str, shares: Mapping[str, float]) -> pd.Series:
    """How much of each record is in the low group. Those tied at the cut-off share what room is left."""
    cells = ["state", "year"]
    tied = paid.groupby([*cells, pay])["weight"].sum()
    by_cell = tied.groupby(cells)
    room = by_cell.transform("sum") * tied.index.get_level_values("state").map(shares).to_numpy(float)
    part = ((room - by_cell.cumsum() + tied) / tied).round(12).clip(0, 1)
    return paid.join(part.rename("part"), on=[*cells, pay])["part"]


def _rule(shares: Mapping[str, float], weekly: bool) -> str:
    least, most = (f"{extreme(shares.values()):.0%}" for extreme in (min, max))
    group = f"Bite: the low group is the lowest-paid {least if least == most else f'{least} to {most}'} of a state"
    if weekly:
        return f"{group}'s workers by weekly pay."
    return (
        f"{group}'s workers by hourly wage, all with the same hours, as the survey lacks hours or weekly pay. Jobs "
        "with low monthly earnings include well-paid part-time ones, so this tends to overstate bite."
    )
