"""A person-quarter table from the NLSY79's weekly arrays, by the sample rules of Baum-Snow and Pavan (2010, §3.1)."""

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.careers.readers import nlsy79
from spatialmw.careers.settings import Nlsy
from spatialmw.errors import InputError
from spatialmw.notes import Note

FIRST_JOB_CODE, MILITARY, NOT_WORKING = 100, 7, (2, 4, 5)
FULL_TIME, FULL_TIME_IN_SCHOOL = 300, 500  # hours a quarter
LONGEST_ABSENCE = 4 * 52  # weeks
_COUNTED = {
    "military": Note("dropped", "NLSY: served in the military.", unit="people"),
    "never": Note("dropped", "NLSY: never seen in full-time work.", unit="people"),
    "before": Note("dropped", "NLSY: already in full-time work when the record opens.", unit="people"),
    "absent": Note("dropped", "NLSY: out of work for four years on end, between jobs.", unit="people"),
    "nowhere": Note("dropped", "NLSY: no location is reported during any job.", unit="people"),
    "cut": Note("dropped", "NLSY: work after the first week without information.", unit="quarters"),
    "unpaid": Note("dropped", "NLSY: pay for jobs that no sampled quarter falls in.", unit="wages"),
    "extreme": Note("dropped", "NLSY: pay below $1 or above $300 an hour.", unit="wages"),
    "recall": Note("assumed", "NLSY: a break that ends with the same employer is not unemployment.", unit="breaks"),
    "unlinked": Note("assumed", "NLSY: a job code that `employers` does not list is a new employer.", unit="jobs"),
    "placed": Note("imputed", "NLSY: a job with no location takes the next job's, or else the last's.", unit="jobs"),
}


def build_from_nlsy(files: Nlsy) -> tuple[pd.DataFrame, list[Note]]:
    people, employers = nlsy79.read_people(files.people), nlsy79.read_employers(files.employers)
    locations = nlsy79.read_locations(files.locations)
    work, notes = nlsy79.read_work_history(files.arrays, set(people.frame["person"]))
    calendar = _quarters(work.status.shape[1])
    reports = locations.frame.sort_values("date")
    reports = reports.assign(week=(pd.to_datetime(reports["date"]) - nlsy79.FIRST_WEEK).dt.days // 7)
    places = dict(list(reports.groupby("person")))
    links = employers.frame.set_index(["person", "job"])["employer"].to_dict()
    facts = people.frame.set_index("person").to_dict("index")
    counts: Counter[str] = Counter()
    careers = []
    for place, person in enumerate(work.people):
        status, own = work.status[place], Counter[str]()
        rows = _quarters_worked(status, work.hours[place], calendar, facts[person].get("left_school", 0), own)
        if not isinstance(rows, str):
            rows = _with_jobs(rows, status, {code: links.get((person, code)) for code in np.unique(status)}, own)
            rows = _with_pay(rows, dict(zip(work.jobs, work.pay[place], strict=True)), own)
            rows = _with_places(rows, places.get(person, reports[:0]), own)
        if isinstance(rows, str):
            counts[rows] += 1
            continue
        counts += own
        age = rows["year"] - facts[person]["birth_year"]
        careers.append(rows.assign(person=person, schooling=facts[person]["schooling"], age=age))
    notes += [Note(note.kind, note.text, counts[key], note.unit) for key, note in _COUNTED.items() if counts[key]]
    if not careers:
        reasons = "; ".join(f"{note.count} {note.text.removeprefix('NLSY: ').rstrip('.')}" for note in notes)
        raise InputError(f"{files.arrays.path}: nobody is left in the sample ({reasons}). Check the four files.")
    table = pd.concat(careers, ignore_index=True).drop(columns=["week", "code", "first_week", "last_week"])
    return table, [*people.notes, *employers.notes, *locations.notes, *notes]


def _quarters(weeks: int) -> pd.DataFrame:
    """Each quarter's weeks, from `start` up to `stop`, and the seventh, which is sampled. Weeks count from 0."""
    days = pd.date_range(nlsy79.FIRST_WEEK, periods=weeks, freq="7D")
    spans = pd.Series(range(weeks)).groupby([days.year.rename("year"), days.quarter.rename("quarter")])
    calendar = spans.agg(start="min", stop="max").reset_index()
    return calendar.assign(stop=calendar["stop"] + 1, week=calendar["start"] + 6).query("week < stop")


def _quarters_worked(
    status: np.ndarray, hours: np.ndarray, calendar: pd.DataFrame, left_school: Any, counts: Counter[str]
) -> pd.DataFrame | str:
    """The sampled weeks in a job from the first full-time quarter on, or the reason to leave the person out."""
    if (status == MILITARY).any():
        return "military"
    total = np.concatenate([[0], np.maximum(hours, 0).cumsum()])
    needed = np.where(calendar["year"] < left_school, FULL_TIME_IN_SCHOOL, FULL_TIME)
    working = status[calendar["week"]] >= FIRST_JOB_CODE
    full_time = working & (total[calendar["stop"]] - total[calendar["start"]] >= needed)
    if not full_time.any():
        return "never"
    entry = calendar["week"][full_time].iloc[0]
    if (status[: calendar["start"][full_time].iloc[0]] <= 0).all():
        return "before"
    unknown = entry + np.append(status[entry:] <= 0, True).argmax()
    rows = calendar.loc[working & calendar["week"].between(entry, unknown), ["year", "quarter", "week"]]
    counts["cut"] += int((working & (calendar["week"] > unknown)).sum())
    in_job = np.flatnonzero(status[entry : rows["week"].iloc[-1] + 1] >= FIRST_JOB_CODE)
    return "absent" if (np.diff(in_job) > LONGEST_ABSENCE).any() else rows.assign(code=status[rows["week"]])


def _with_jobs(
    rows: pd.DataFrame, status: np.ndarray, links: dict[int, str | None], counts: Counter[str]
) -> pd.DataFrame:
    """Number the spells with one employer, and find the weeks that each spans and the weeks out of work before it."""
    counts["unlinked"] += sum(links[code] is None for code in rows["code"].unique())
    names = pd.Series({code: name or f"code {code}" for code, name in links.items()})
    employer = names[status].to_numpy()
    new = pd.Series(employer[rows["week"]], rows.index).pipe(lambda own: own != own.shift())
    idle = pd.Series(np.isin(status, NOT_WORKING).cumsum()[rows["week"]], rows.index).diff().fillna(0)
    counts["recall"] += int(((idle > 0) & ~new).sum())
    runs = pd.Series(range(len(status))).groupby(np.append(True, employer[1:] != employer[:-1]).cumsum())
    first, last = (runs.transform(end).to_numpy()[rows["week"]] for end in ("min", "max"))
    return rows.assign(job=new.cumsum().astype(str), unemployed_weeks=idle * new, first_week=first, last_week=last)


def _with_pay(rows: pd.DataFrame, cents: dict[int, int], counts: Counter[str]) -> pd.DataFrame:
    """A job's pay is that at the interview or at its end, which is the last quarter that bears its code."""
    wage = (rows["code"].map(cents) / 100).where(~rows.duplicated("code", keep="last"))
    counts["unpaid"] += sum(pay > 0 for pay in cents.values()) - int((wage > 0).sum())
    counts["extreme"] += int(((wage > 0) & ~wage.between(1, 300)).sum())
    return rows.assign(wage=wage.where(wage.between(1, 300)))


def _with_places(rows: pd.DataFrame, reports: pd.DataFrame, counts: Counter[str]) -> pd.DataFrame | str:
    """Each job is in the city most often reported during it, and the latest of those on a tie."""
    spans = rows.groupby("job", sort=False).agg(first=("first_week", "min"), last=("last_week", "max"))
    weeks, cities = reports["week"].to_numpy(), reports["city"].to_numpy()
    seen = [Counter(cities[(weeks >= first) & (weeks <= last)][::-1]) for first, last in spans.to_numpy()]
    if not any(seen):
        return "nowhere"
    counts["placed"] += sum(not tally for tally in seen)
    modal = pd.Series([tally.most_common(1)[0][0] if tally else None for tally in seen], spans.index)
    city = rows["job"].map(modal.bfill().ffill())
    return rows.assign(city=city, size=city.map(dict(zip(cities, reports["size"], strict=True))))
