"""Minimum wages: lists of dated changes, and the yearly average of the highest one in force."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.errors import InputError

KEYS = {
    "state": Column("state", "code", ("statefips", "State FIPS Code", "fips"), width=2),
    "locality": Column("locality", "text", ("City/County",)),
}
RATE_HEADERS = ("mw", "Fed_mw", "minimum", "rate")


def read_changes(source: TableFile, keys: Sequence[str] = ()) -> Table:
    """`keys`, date and minimum_wage. A file gives either `date` or `year`, `month` and `day`.

    A locality's blank rate means that its minimum lapsed.
    """
    columns = [
        *(KEYS[key] for key in keys),
        Column("minimum_wage", aliases=RATE_HEADERS, blanks="locality" in keys, least=0, most=100),
        Column("date", "date", ("effective_date", "effective"), required=False),
        *(Column(part, "integer", required=False) for part in ("year", "month", "day")),
    ]
    table = read_table(source, columns)
    frame = table.frame.fillna({"minimum_wage": 0.0})
    if "date" not in frame:
        if not {"year", "month", "day"} <= set(frame):
            raise InputError(f"{source.path} does not date its changes. Add `date`, or `year`, `month` and `day`.")
        days = pd.to_datetime(frame[["year", "month", "day"]], errors="coerce")
        if days.isna().any():
            raise table.error(days.isna().idxmax(), "year, month and day are not a date. Correct them.")
        frame["date"] = days.dt.date
    table = replace(table, frame=frame[[*keys, "date", "minimum_wage"]])
    table.refuse_duplicates([*keys, "date"])
    return table


def yearly_minimum(schedules: Iterable[pd.DataFrame], year: int) -> float:
    """The mean over the year's days of the highest rate in force; zero on a day with none."""
    days = np.arange(date(year, 1, 1).toordinal(), date(year + 1, 1, 1).toordinal())
    highest = np.zeros(len(days))
    for schedule in schedules:
        ordered = schedule.sort_values("date")
        in_force = np.searchsorted([day.toordinal() for day in ordered["date"]], days, side="right")
        highest = np.maximum(highest, np.append(0.0, ordered["minimum_wage"])[in_force])
    # Rounding keeps a rate that held all year exact, so that a shock to that level changes nothing.
    return round(float(highest.mean()), 10)
