"""Reading one list of minimum wages, and telling when it was compiled. `law` puts lists together."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Meaning, Table, read_table
from spatialmw.data.table.dates import parse_dates
from spatialmw.data.table.grids import open_grids
from spatialmw.data.table.numbers import CellError
from spatialmw.data.table.plausible import warning_at
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note
from spatialmw.states import FIPS_OF_POSTAL, state_fips

KEYS = {
    "state": Column("state", "code", ("statefips", "State FIPS Code", "fips")),
    "locality": Column("locality", "text", ("City/County",)),
}
RATE_HEADERS = ("mw", "Fed_mw", "regular_mw", "minimum", "rate")
RATE = Meaning("an hourly minimum", high=45, if_low="Correct it", if_high="Give dollars an hour, not cents or a week's")
FORECAST_EVENTS = ("indexed", "projected")
LONGEST_PROJECTION_YEARS = 10  # EPI's lists run seven to ten years ahead


@dataclass(frozen=True)
class WageList:
    """`rows` has the keys, date, and minimum_wage or tipped or both; `forecast` too, where the list marks its steps.

    `compiled` is the last day for which the list records the law and does not foresee it. It is `stated` by the
    list, or else taken from the list's last row that is not in the future.
    """

    path: Path
    rows: pd.DataFrame
    compiled: date
    stated: bool
    wide: bool
    notes: tuple[Note, ...]


def read_list(source: TableFile, keys: Sequence[str] = ()) -> WageList:
    table = read_changes(source, keys)
    rows = table.frame.sort_values([*keys, "date"])
    if "wide" in rows:
        compiled, notes = _wide_compiled(source.path.name, rows["date"].max().year)
        return WageList(source.path, rows, compiled, True, True, (*table.notes, *notes))
    place = rows[list(keys)].sum(axis=1)
    if "event" in rows:
        event = rows["event"].fillna("").str.lower()
        marked = event.isin(["current", "scheduled", "enacted", *FORECAST_EVENTS])
        if marked.any():
            rows["forecast"] = event.where(marked).groupby(place).ffill().isin(FORECAST_EVENTS)
    stated = _end_marker(rows, place)
    past = rows.loc[rows["date"] <= date.today(), "date"]
    compiled = stated or date((past.max() if len(past) else date.today()).year, 12, 31)
    return WageList(source.path, rows, compiled, stated is not None, False, table.notes)


def read_changes(source: TableFile, keys: Sequence[str] = ()) -> Table:
    """`keys`, date and minimum_wage; tipped, source and event where the file has them.

    A file gives either `date` or `year`, `month` and `day`. A locality's blank rate means that its minimum lapsed.
    States may also come as EPI's table of months by state.
    """
    try:
        return _read_rows(source, keys)
    except InputError:
        if list(keys) == ["state"] and _is_wide(source):
            return _read_wide(source)
        raise


def _read_rows(source: TableFile, keys: Sequence[str]) -> Table:
    finer = [key for key in KEYS if key not in keys][:1]
    lapsed = 0 if "locality" in keys else None
    columns = [
        *(KEYS[key] for key in keys),
        *(Column(key, "text", KEYS[key].aliases, required=False, blanks=True) for key in finer),
        Column("minimum_wage", aliases=RATE_HEADERS, empty_is=lapsed, least=0, most=100, meaning=RATE),
        Column("tipped", aliases=("tipped_mw", "mw_tipped"), required=False, blanks=True, least=0, most=100),
        Column("date", "date", ("effective_date", "effective"), required=False),
        *(Column(part, "integer", required=False) for part in ("year", "month", "day")),
        Column("source", "text", required=False, blanks=True),
        Column("event", "text", ("regular_event", "basis"), required=False, blanks=True),
    ]
    table = read_table(source, columns)
    frame = table.frame
    if "date" not in frame:
        if not {"year", "month", "day"} <= set(frame):
            raise InputError(f"{source.path} does not date its changes. Add `date`, or `year`, `month` and `day`.")
        days = pd.to_datetime(frame[["year", "month", "day"]], errors="coerce")
        if days.isna().any():
            raise table.error(days.isna().idxmax(), "year, month and day are not a date. Correct them.")
        frame["date"] = days.dt.date
    for key in set(finer) & set(frame):
        _require_one(source.path, frame, key)
    if "state" in keys:
        codes = frame["state"].map(state_fips)
        for row in frame.index[codes.isna()]:
            federal = re.match(r"u\.?s\b|united states|federal", frame.at[row, "state"].lower())
            advice = "Move its rows to federal_minimum_wage." if federal else "Write its FIPS or postal code."
            raise table.error(row, f"'{frame.at[row, 'state']}' is no state. {advice}")
        frame["state"] = codes
    table = replace(table, frame=frame.filter([*keys, "date", "minimum_wage", "tipped", "source", "event"]))
    table.refuse_duplicates([*keys, "date"])
    return replace(table, notes=(*table.notes, *_slips(source.path.name, table.frame, keys)))


def _require_one(path: Path, frame: pd.DataFrame, key: str) -> None:
    """A list of cities would pass for their state's own changes, and a list of states for the federal ones."""
    for _, own in frame.groupby("state") if key == "locality" else [("", frame)]:
        if len(names := own[key].replace("", "a blank").unique()) > 1:
            whose, setting = ("a state's", "local") if key == "locality" else ("the federal", "state")
            raise InputError(
                f"{path} should list {whose} minimum, but its `{key}` has {list_some(names)}. "
                f"Move the rows with a {key}'s own rate to {setting}_minimum_wage."
            )


def _slips(name: str, frame: pd.DataFrame, keys: Sequence[str]) -> Iterator[Note]:
    rows = frame[frame["minimum_wage"] > 0].sort_values("date")
    recent = rows.loc[rows["date"] >= date(1998, 1, 1), "minimum_wage"]
    if len(recent) and recent.max() < 3.5:
        problem = f"minimum_wage {recent.iloc[0]:g} looks like a logarithm or a tipped rate. Give the regular one"
        yield warning_at(name, recent.index, f"{problem}, in dollars")
    yield from halvings(name, rows["minimum_wage"], rows[list(keys)].sum(axis=1))


def halvings(name: str, rates: pd.Series, place: pd.Series) -> Iterator[Note]:
    """A warning if a place's `rates`, in order of time, fall by half: one of the two is mistyped."""
    before = rates.groupby(place).shift()
    # A state's old rate, far below the federal one, could fall unnoticed: the published list has $3.05 and then $1.
    if len(rows := rates.index[(rates < before / 2) & (before > 4)]):
        problem = f"minimum_wage falls from {before[rows[0]]:g} to {rates[rows[0]]:g}. Check both rates"
        yield warning_at(name, rows, problem)


def _end_marker(rows: pd.DataFrame, place: pd.Series) -> date | None:
    """The usual date of the rows that only confirm a rate: marked CURRENT, or else closing a place's last year."""
    marks = rows.filter(["source", "event"]).astype(str).apply(lambda column: column.str.upper() == "CURRENT")
    markers = marks.any(axis=1)
    if not markers.any():
        unchanged = rows["minimum_wage"].groupby(place).diff().fillna(0) == 0
        year_end = rows["date"].map(lambda day: (day.month, day.day) == (12, 31))
        markers = unchanged & year_end & ~place.duplicated(keep="last")
    return rows.loc[markers, "date"].mode().max() if markers.any() else None


def _is_wide(source: TableFile) -> bool:
    rows = (row for grid in open_grids(source)[0] for row in grid.top())
    return any(len({str(cell).strip().lower() for cell in row} & set(FIPS_OF_POSTAL)) >= 2 for row in rows)


def _read_wide(source: TableFile) -> Table:
    rates = [Column(code, required=False, least=0, most=100) for code in ("us", *FIPS_OF_POSTAL)]
    table = read_table(source, [Column("date", "text", ("month", "Notes")), *rates])
    months = table.frame["date"].map(_month)
    try:
        table.frame["date"] = months.map(parse_dates(months.tolist()))
    except CellError as error:
        raise table.error((months == error.cell).idxmax(), f"date{error}") from None
    table.refuse_duplicates(["date"])
    # The regular and tipped lists look alike, but the federal minimum has been above $3 since 1980.
    tipped = table.frame["us"].max() < 3 if "us" in table.frame else "tip" in source.path.name.lower()
    rows = table.frame.drop(columns="us", errors="ignore").rename(columns=FIPS_OF_POSTAL)
    rows = rows.melt("date", var_name="state", value_name="tipped" if tipped else "minimum_wage")
    return replace(table, frame=rows[["state", "date", rows.columns[-1]]].assign(wide=True))


def _wide_compiled(name: str, last_year: int) -> tuple[date, list[Note]]:
    """Only its name dates such a list."""
    if (named := _date_in(name)) and (named.year < last_year or named <= date.today()):
        return named, []
    if last_year <= date.today().year:
        return date(last_year, 12, 31), []
    year = last_year - LONGEST_PROJECTION_YEARS
    text = f"{name} does not say when it was compiled, so rates after {year} count as projected. "
    return date(year, 12, 31), [Note("assumed", f"{text}Put that date in its name, as YYYYMMDD.")]


def _month(cell: str) -> date | str:
    with suppress(ValueError):
        return datetime.strptime(cell, "%b-%y").date()
    return cell


def _date_in(name: str) -> date | None:
    for digits in re.findall(r"(?<!\d)20\d\d(?:\d{4})?(?!\d)", name):
        with suppress(ValueError):
            return date.fromisoformat(digits if len(digits) == 8 else f"{digits}1231")
    return None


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
