"""Each proposal's tables and summary."""

from collections import defaultdict
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.results import Results
from spatialmw.errors import InputError
from spatialmw.impact.model.assess import VARIABLES, Impact, assess
from spatialmw.impact.model.groups import FEWEST_RECORDS, by_group, median
from spatialmw.impact.readers.evidence import read_structural
from spatialmw.impact.settings import HIGHEST_MINIMUM, Question
from spatialmw.impact.steps.case import Case, Placed
from spatialmw.impact.steps.grid import grid_tables, levels_around, shares_by_home
from spatialmw.impact.steps.where import GEOGRAPHIES, areas_of
from spatialmw.notes import Note, notes_to_records

STUDIED_UP_TO = 0.6  # of the median wage
MISTYPED_FROM = 3  # times the median wage


def answer(
    case: Case, question: Question, structural: TableFile | None = None, report: bool = True, **facts: Any
) -> Results:
    """The tables are `impact`; `areas`, which names its areas; and, by proposal, `steps`, `groups` and `homes`.

    With `report`, there are also those of `grid_tables`, which only the brief reads.
    """
    locations, notes = case.workforce.locations, list(case.notes)
    areas = areas_of(locations, question.geography)
    pieces: dict[str, list[pd.DataFrame]] = defaultdict(list)
    proposals = {}
    for name, proposal in question.named.items():
        key = "proposal" if question.proposal else f"proposals.{name}"
        placed = case.place(proposal, key)
        impact = assess(case.workforce, placed.schedule, case.parameters)
        main = impact.table(areas["id"])
        steps, groups = _by_date(impact, placed, main)
        notes += [*placed.notes, *_cautions(steps, groups, key, "" if question.proposal else f" ({name})")]
        found = {"impact": main, "steps": steps, "groups": groups, "homes": _homes(impact, question.geography is None)}
        if report:
            last = steps.iloc[-1]
            limit = min(MISTYPED_FROM * last["median_wage"], HIGHEST_MINIMUM)
            levels = levels_around(last["level"], last["law_lowest"], limit)
            found |= grid_tables(case, placed.schedule, levels, found["homes"])
        for table, own in found.items():
            pieces[table].append(own if table == "impact" and question.proposal else own.assign(proposal=name))
        title = proposal.title or f"${steps['level'].iloc[-1]:.2f} in {placed.place}".replace(".00 ", " ")
        proposals[name] = proposal.model_dump(mode="json", exclude_none=True) | {"title": title, "place": placed.place}
        proposals[name] |= {"result": steps.iloc[-1].to_dict()}
    if case.has_flows:
        text = (
            "Residents' jobs and earnings are those in the flows. Jobs in other states are missed, which overstates "
            "the rent effect near a border; no rent is given for homes in those states."
        )
        mix = "Within an earnings group, every workplace has its state's mix of sex, race, age, industry and so on."
        notes += [Note("assumed", text), Note("assumed", mix)]
    summary = {
        "model": "impact",
        **facts,
        "converged": True,  # nothing is iterated
        "proposals": proposals,
        "current_law": [known.model_dump(mode="json") for known in question.current_law],
        "parameters": case.parameters.model_dump(mode="json"),
        "flows": case.has_flows,
        "studies": case.studies,
        "structural": read_structural(structural) if structural else None,
        "notes": notes_to_records(notes),
    }
    tables = {name: pd.concat(own, ignore_index=True) for name, own in pieces.items()}
    points = locations.reindex(columns=["lat", "lon"]).groupby(areas["id"]).mean()
    return Results(summary, tables | {"areas": areas.drop_duplicates("id").join(points, on="id")}, main="impact")


def _by_date(impact: Impact, placed: Placed, main: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    total = main[main["area"] == "covered"].drop_duplicates(["date", "variable"]).astype({"date": str, "variable": str})
    steps = total.pivot(index="date", columns="variable", values=["value", "lower", "upper"])
    steps.columns = [name if part == "value" else f"{name}_{part}" for part, name in steps.columns]
    rows, groups = [], []
    for step, day in enumerate(steps.index):
        workers = impact.workers(step)
        groups.append(by_group(workers, impact.parameters).assign(date=day))
        own = {"date": day, "level": placed.schedule.proposal[step].max(), "basis": placed.basis[step]}
        own |= {"law_lowest": workers["law"].min(), "law_highest": workers["law"].max()}
        own |= {"median_wage": median(workers, "w1"), "payroll_percent": groups[-1]["payroll_percent"].iloc[0]}
        rows.append(own | {"level_over_median": own["level"] / own["median_wage"]})
    table = pd.DataFrame(rows).join(steps.drop(columns=["jobs_lower", "jobs_upper"]), on="date")
    return table.assign(**shares_by_home(impact)), pd.concat(groups)


def _homes(impact: Impact, by_location: bool) -> pd.DataFrame:
    """Where the last step's raises go, in each geography that the locations have."""
    locations, tables = impact.workforce.locations, []
    kinds = [kind for kind in GEOGRAPHIES if kind in locations and locations[kind].notna().all()]
    if by_location and all(locations[kind].nunique() < len(locations) for kind in kinds):
        kinds.insert(0, "location")
    for kind in kinds:
        areas = areas_of(locations, None if kind == "location" else kind)
        rows = impact.central(slice(-1, None)).table(areas["id"], ["residence"]).query("area != 'covered'")
        wide = rows.pivot(index="area", columns="variable", values="value")
        wide = wide.set_axis(wide.index.astype(str)).set_axis(list(wide.columns), axis=1).reindex(columns=VARIABLES)
        named = areas.drop_duplicates("id").rename(columns={"id": "area"}).join(wide, on="area", how="inner")
        named["share_of_raise"] = named["raise_total"] / (named["raise_total"].sum() or np.nan)
        tables.append(named.sort_values("raise_total", ascending=False, kind="stable").assign(geography=kind))
    return pd.concat(tables)


def _cautions(steps: pd.DataFrame, groups: pd.DataFrame, key: str, label: str) -> list[Note]:
    top, notes = steps.loc[steps["level_over_median"].idxmax()], []
    level = f"${top['level']:.2f} on {top['date']}{label}"
    if top["level_over_median"] >= MISTYPED_FROM:
        raise InputError(
            f"{key}.steps: {level} is {top['level_over_median']:.1f} times the median wage of "
            f"${top['median_wage']:.2f}, far beyond any evidence. Check the amount."
        )
    if not steps["raise_total"].any():
        return [
            Note("warning", f"The proposal{label} raises nobody's pay: it is no higher than the law or than wages.")
        ]
    if top["level_over_median"] > STUDIED_UP_TO:
        text = f"{level} is {top['level_over_median']:.1%} of the median wage. Few studies go past {STUDIED_UP_TO:.0%}"
        notes.append(Note("warning", f"{text}, so the job range may not hold."))
    if 0 < (records := groups["affected_records"][groups["category"] == "all"].iloc[-1]) < FEWEST_RECORDS:
        notes.append(Note("warning", f"The affected workers{label} rest on only {records:.0f} survey records."))
    return notes
