"""From a panel's files to its elasticities of jobs and pay."""

import numpy as np
import pandas as pd

from spatialmw.border.model.outcomes import elasticities
from spatialmw.border.model.staggered import staggered_event_study
from spatialmw.border.panels import Panel
from spatialmw.border.readers.outcomes import read_own_panel
from spatialmw.border.settings import BorderInputs
from spatialmw.config.base import Settings
from spatialmw.data.adjacency import read_adjacency
from spatialmw.data.counties import RENAMED
from spatialmw.data.law import Law
from spatialmw.data.qcew import read_qcew
from spatialmw.data.qwi import read_qwi_outcomes
from spatialmw.errors import InputError, NotIdentifiedError, list_some
from spatialmw.notes import Note

TERRITORIES = ("72", "78")
WEAK = 10  # a first-stage F


class OutcomeSettings(Settings):
    panel: Panel
    inputs: BorderInputs
    simulated: bool


def read_panel(panel: Panel, inputs: BorderInputs) -> tuple[pd.DataFrame, list[Note]]:
    """The frame that `elasticities` takes. The lists in `inputs` are read only if it has no minimum wages."""
    if panel.qcew:
        frame, notes = read_qcew(panel.qcew, panel.industry or "", panel.level, panel.ownership)
    elif panel.qwi:
        frame, notes = read_qwi_outcomes(panel.qwi, panel.industry or "", panel.level, dict(panel.workers.items()))
    else:
        frame, notes = read_own_panel(panel.table or (), panel.controls)
    frame = frame.assign(place=frame["place"].replace(RENAMED), state=frame.get("state", frame["place"].str[:2]))
    if panel.quarters and "quarter" not in frame:
        raise InputError(f"{panel.files[0].path} is annual. Remove `quarters`.")
    unwanted = (
        {"Quarters other than those in `quarters`.": ~frame["quarter"].isin(panel.quarters)} if panel.quarters else {}
    )
    if "minimum_wage" not in frame:
        unwanted["Territories, which the lists of minimum wages leave out."] = frame["state"].isin(TERRITORIES)
    for text, rows in unwanted.items():
        if count := int(rows[frame.index].sum()):
            frame, notes = frame[~rows[frame.index]], [*notes, Note("dropped", text, count, "rows")]
    if frame.empty:
        raise InputError(f"{panel.files[0].path} has no row for a state in the quarters asked for. Change `quarters`.")
    if "minimum_wage" not in frame:
        frame, more = _with_minimums(frame, Law.read(inputs.state_minimum_wage, inputs.federal_minimum_wage))
        notes += more
    if zeros := int((frame.filter(["jobs", "pay"]) == 0).any(axis=1).sum()):
        notes.append(Note("dropped", "No jobs or no pay, which has no logarithm.", zeros, "rows"))
    return frame.reset_index(drop=True), [Note("read", "Places by period.", len(frame), "rows"), *notes]


def _with_minimums(frame: pd.DataFrame, law: Law) -> tuple[pd.DataFrame, list[Note]]:
    cells = frame.filter(["state", "year", "quarter"]).drop_duplicates(ignore_index=True)
    days = pd.date_range(f"{cells['year'].min()}-01-01", f"{cells['year'].max()}-12-31")
    daily = cells.merge(pd.DataFrame({"day": days, "year": days.year, "quarter": days.quarter}))
    daily["minimum_wage"] = law.at(daily["state"], daily["day"])["minimum"].to_numpy(float)
    means = daily.groupby(list(cells), as_index=False)["minimum_wage"].mean().round(10)
    text = (
        "The minimum wage is the period's daily mean of the higher of the state and federal rates, without local ones."
    )
    return frame.merge(means), [Note("assumed", text), *law.notes, *law.warnings(cells["state"], daily["day"].unique())]


def read_neighbors(panel: Panel, frame: pd.DataFrame) -> tuple[pd.DataFrame | None, list[Note]]:
    if not panel.adjacency:
        return None, []
    neighbors, notes = read_adjacency(panel.adjacency)
    absent = np.setdiff1d(frame["place"].unique(), neighbors.to_numpy())
    if len(absent) == frame["place"].nunique():
        raise InputError(f"{panel.adjacency.path} has none of the places ({list_some(absent)}). Remove `adjacency`.")
    text = f"Not in {panel.adjacency.path.name}, and so in no pair: {list_some(absent)}."
    return neighbors, [*notes, *([Note("dropped", text, len(absent), "counties")] if len(absent) else [])]


def estimate_panel(panel: Panel, inputs: BorderInputs) -> tuple[dict[str, pd.DataFrame], list[Note]]:
    """The tables `estimates`, `events` and `panel`. Paths in both arguments are taken as they stand."""
    frame, notes = read_panel(panel, inputs)
    neighbors, more = read_neighbors(panel, frame)
    notes += more
    weighted = frame.assign(weight=frame.groupby("place")["jobs"].transform("mean"))
    estimates = elasticities(weighted, neighbors, panel.controls, "weight" if panel.weighted else None)
    events = pd.DataFrame(columns=["outcome", "years_since", "estimate", "std_error", "lower", "upper", "observations"])
    try:
        study = staggered_event_study(frame, **dict(panel.events))
    except NotIdentifiedError as error:
        notes.append(Note("assumed", f"There is no event study: {error}."))
    else:
        estimates, events = pd.concat([estimates, study.elasticities], ignore_index=True), study.path
        notes.append(Note("read", "States with a rise in the event study.", len(study.rises), "states"))
        if study.part_years:
            notes.append(
                Note(
                    "dropped", "The event study leaves out years that lack a quarter.", study.part_years, "place-years"
                )
            )
        if panel.weighted or panel.controls:
            notes.append(Note("assumed", "The event study has no weights and no controls."))
    for row in estimates.query("outcome == 'own_wage' and first_stage_f < @WEAK").itertuples():
        text = (
            f"In the {row.design.replace('_', ' ')} design the minimum wage barely moves pay (F = "
            f"{row.first_stage_f:.1f}), so the own-wage elasticity and its interval are unreliable."
        )
        notes.append(Note("warning", text))
    return {"estimates": estimates, "events": events, "panel": frame}, notes
