"""The last step again at other levels, for the brief's controls and its map."""

from dataclasses import replace

import numpy as np
import pandas as pd

from spatialmw.impact.model.assess import Impact, Schedule, assess
from spatialmw.impact.model.wages import WEEKS
from spatialmw.impact.steps.case import Case
from spatialmw.impact.steps.where import areas_of
from spatialmw.numerics.arrays import Floats

MOST_LEVELS = 25
HEADROOM = 1.25  # the levels run to this multiple of the proposal
MOST_AREAS = 150  # that hold nine tenths of the raise; with more, the map takes a coarser geography
TOWN_STATES = ("09", "23", "25", "33", "44", "50")  # New England, where county subdivisions are the towns
FAMILIAR = ("area", "subdivision", "place", "location", "county", "tract", "state")


def geographies(homes: pd.DataFrame) -> list[str]:
    """Those in a table of homes, the most familiar first."""
    towns = homes["area"][homes["geography"] == "state"].iloc[0] in TOWN_STATES
    kinds = [kind for kind in FAMILIAR if (homes["geography"] == kind).any()]
    return sorted(kinds, key=lambda kind: kind == "subdivision" and not towns)


def mapped_geography(homes: pd.DataFrame) -> str:
    for kind in geographies(homes):
        if (homes["share_of_raise"][homes["geography"] == kind].cumsum() < 0.9).sum() < MOST_AREAS:
            return kind
    return "state"


def shares_by_home(impact: Impact) -> dict[str, Floats]:
    """By date, the shares of the raise that go to the covered places, to the rest of their states, and beyond."""
    state = impact.workforce.locations["state"]
    ring = np.where(impact.covered, "inside", np.where(state.isin(state[impact.covered]), "same_state", "other_states"))
    gains = impact.central().table(pd.Series(ring), ["residence"]).query("variable == 'raise_total'")
    total = gains["value"][gains["area"] == "covered"].to_numpy()
    shares = {}
    for name in ("inside", "same_state", "other_states"):
        gain = gains["value"][gains["area"] == name].to_numpy()
        shares[f"share_{name}"] = (gain if len(gain) else 0.0) / np.where(total > 0, total, np.nan)
    return shares


def levels_around(level: float, law: float, limit: float) -> Floats:
    """Round amounts from the law to past the proposal and short of `limit`, and the proposal itself."""
    top = HEADROOM * max(level, law)
    step = next(step for step in (0.25, 0.5, 1.0, 2.0, 5.0) if (top - law) / step < MOST_LEVELS or step == 5)
    round_ones = step * np.arange(np.ceil(law / step), top // step + 1)
    return np.union1d(round_ones[(round_ones > 0) & (round_ones < limit)], [level])


def grid_tables(case: Case, schedule: Schedule, levels: Floats, homes: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """`grid` has the totals by level, and `grid_homes` each area's residents. Jobs change by e times `log_raise`."""
    last = [-1] * len(levels)
    shape = (len(schedule.dates), len(schedule.covered))
    fixed = {
        name: np.broadcast_to(getattr(schedule, name), shape)[-1] for name in ("law", "tipped_law", "tipped_proposal")
    }
    again = replace(schedule, dates=schedule.dates[last], proposal=levels[:, None], **fixed)
    impact = assess(case.workforce, again, case.parameters.replace(job_elasticity=1), bounds=False)

    locations, kind = case.workforce.locations, mapped_geography(homes)
    areas = areas_of(locations, None if kind == "location" else kind)
    rows = impact.table(areas["id"], ["residence"]).query("variable != 'rent_percent'")
    rows = rows.astype({"area": str, "variable": str}).assign(level=np.repeat(levels, len(rows) // len(levels)))
    wide = rows.pivot(index=["area", "level"], columns="variable", values="value")
    wide = wide.rename(columns={"job_change": "log_raise"}).rename_axis(columns=None).reset_index()

    workers = impact.workers()
    payroll = WEEKS * (workers["jobs"] * workers["w1"] * workers["paid_hours"]).sum()
    total = wide[wide["area"] == "covered"].drop(columns="area").assign(**shares_by_home(impact))
    total["payroll_percent"] = 100 * total["raise_total"] / payroll

    facts = locations.reindex(columns=["lat", "lon"]).assign(covered=impact.covered).groupby(areas["id"]).mean()
    named = areas.drop_duplicates("id").join(facts, on="id").assign(geography=kind)
    return {"grid": total, "grid_homes": wide[wide["area"] != "covered"], "grid_areas": named}
