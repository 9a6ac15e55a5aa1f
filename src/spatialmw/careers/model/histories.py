"""From a person-quarter table to the model's panel, refusing what cannot have happened."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from spatialmw.careers.model.panel import QUARTERS, Panel
from spatialmw.careers.settings import SIZES
from spatialmw.errors import InputError, did_you_mean
from spatialmw.notes import Note

WEEKS_A_MONTH = 52 / 12
SLACK = 1.0  # years by which reported experience may exceed the quarters on record


def education_group(schooling: pd.Series) -> np.ndarray:
    return np.select([schooling >= 16, schooling == 12], ["college", "high_school"], "other")


def check_histories(table: pd.DataFrame) -> tuple[pd.DataFrame, list[Note]]:
    """The table in order, with `event`, `group`, `experience` and `price_index`. Errors cite its index as the row."""
    rows = table.assign(row=table.index, time=4 * table["year"] + table["quarter"])
    rows = rows.assign(size=rows["size"].fillna("").str.lower())
    rows = rows.sort_values(["person", "time"], kind="stable").reset_index(drop=True)
    if "group" not in rows:
        rows["group"] = education_group(rows.groupby("person")["schooling"].transform("max"))
    last = rows.shift().add_prefix("last_").astype({"last_row": "Int64"})
    follows = rows["person"] == last["last_person"]
    new_job, new_city = (follows & (rows[name] != last[f"last_{name}"]) for name in ("job", "city"))
    _refuse_impossible(rows.join(last), follows, new_job, new_city)

    jobless = rows["unemployed_weeks"].fillna(0) > 0
    notes = [Note("read", f"Quarters worked by {rows['person'].nunique():,} people.", len(rows), "rows")]
    skipped = follows & (rows["time"] - last["last_time"] > 1)
    blank, unexplained = new_job & rows["unemployed_weeks"].isna(), skipped & new_job & ~jobless
    counted = [
        Note("imputed", "Job changes with blank unemployed_weeks are job to job.", int(blank.sum()), "changes"),
        Note("assumed", "A gap between jobs without unemployed_weeks is job to job.", int(unexplained.sum()), "gaps"),
        Note("warning", "Quarters missing within a job were not worked.", int((skipped & ~new_job).sum()), "gaps"),
        Note("dropped", "Unemployment before the first job.", int((jobless & ~follows).sum()), "spells"),
    ]
    notes += [note for note in counted if note.count]
    rows["event"] = new_job * (1 + new_city + 2 * jobless)
    rows["unemployed_weeks"] = rows["unemployed_weeks"].where(jobless & follows, 0.0)
    if "experience" not in rows:
        rows["experience"] = (rows.groupby("person").cumcount() + 1) / 4
        notes.append(Note("assumed", "Each person's first row is his first quarter of work."))
    if "price_index" not in rows:
        rows["price_index"] = 1.0
        notes.append(Note("warning", "No prices were given, so living costs are taken as the same everywhere."))
    return rows.drop(columns=["row", "time"]), notes


def _refuse_impossible(rows: pd.DataFrame, follows: pd.Series, new_job: pd.Series, new_city: pd.Series) -> None:
    def refuse(wrong: pd.Series, problem: Callable[[pd.Series], str]) -> None:
        if wrong.any():
            row = rows.loc[rows["row"][wrong].idxmin()]
            others = f" ({wrong.sum() - 1:,} more like it.)" if wrong.sum() > 1 else ""
            raise InputError(f"row {row['row']}: person {row['person']} {problem(row)}.{others}")

    sizes = "small, medium or large"
    refuse(rows["size"] == "", lambda row: f"has no size class. Give {sizes}")
    refuse(
        ~rows["size"].isin(SIZES),
        lambda row: f"has the size class '{row['size']}'.{did_you_mean(row['size'], SIZES)} Give {sizes}",
    )
    refuse(
        follows & (rows["time"] == rows["last_time"]),
        lambda row: (
            f"has overlapping jobs: row {row['last_row']} is also in {row['year']} quarter {row['quarter']}. "
            "Keep one row, for the main job"
        ),
    )
    refuse(
        new_job & rows.duplicated(["person", "job"]),
        lambda row: (
            f"has overlapping jobs: job {row['job']} goes on after job {row['last_job']} (row {row['last_row']}). "
            "Keep the main job, or give the return a new job id"
        ),
    )
    refuse(
        new_city & ~new_job,
        lambda row: (
            f"moves from {row['last_city']} (row {row['last_row']}) to {row['city']} without a job change. "
            "Give each job one city"
        ),
    )
    usual = rows.groupby(["city", "size"])["size"].transform("size").groupby(rows["city"]).transform("idxmax")
    rows = rows.assign(usual=rows["size"][usual].to_numpy(), usual_row=rows["row"][usual].to_numpy())
    refuse(
        rows["size"] != rows["usual"],
        lambda row: (
            f"is in {row['city']}, which is {row['size']} here and {row['usual']} in row {row['usual_row']}. "
            "Give each city one size class"
        ),
    )
    refuse(
        follows & ~new_job & (rows["unemployed_weeks"] > 0),
        lambda row: (
            f"was unemployed without leaving job {row['job']}. Put unemployed_weeks on a job's first row only, "
            "and give a recall a new job id"
        ),
    )
    refuse(
        follows & (rows["unemployed_weeks"] > 13.1 * (rows["time"] - rows["last_time"] + 1)),
        lambda row: (
            f"was unemployed for {row['unemployed_weeks']:g} weeks, more than have passed since row "
            f"{row['last_row']}. Correct the weeks or the dates"
        ),
    )
    refuse(
        follows & (rows["group"] != rows["last_group"]),
        lambda row: f"changes group after row {row['last_row']}. Give each person one group",
    )
    if "experience" in rows:
        refuse(
            follows & (rows["experience"] < rows["last_experience"]),
            lambda row: f"has less experience than in row {row['last_row']}. Correct it",
        )


def build_panel(histories: pd.DataFrame) -> tuple[Panel, list[Note]]:
    """The first 60 quarters of checked histories, as far as each is complete from entry."""
    quarter = histories.groupby("person").cumcount()
    unrecorded = (histories["experience"] - (quarter + 1) / 4 > SLACK).groupby(histories["person"]).cummax()
    late = ~unrecorded & (quarter >= QUARTERS)
    kept, quarter = histories[~unrecorded & ~late], quarter[~unrecorded & ~late]
    worker, people = pd.factorize(kept["person"])
    rows, wages = np.zeros((len(people), QUARTERS, 4), np.int16), np.full((len(people), QUARTERS), np.nan)
    months = np.where(kept["event"] >= 3, np.maximum(np.rint(kept["unemployed_weeks"] / WEEKS_A_MONTH), 1), 0)
    rows[worker, quarter, :3] = np.column_stack([pd.Index(SIZES).get_indexer(kept["size"]), kept["event"], months])
    wages[worker, quarter] = np.log(100 * kept["wage"] / kept["price_index"])
    reasons = {
        "Left out of the model: quarters after the first 15 years of work.": late,
        "Left out of the model: quarters that follow more than a year of work that has no rows.": unrecorded,
    }
    notes = [Note("dropped", text, int(found.sum()), "rows") for text, found in reasons.items() if found.any()]
    return Panel(np.asarray(people), np.bincount(worker, minlength=len(people)), rows, wages), notes
