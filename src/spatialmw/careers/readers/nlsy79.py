"""The NLSY79's weekly work history, as the NLS Investigator exports it with question names for headers."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.careers.readers.job_histories import PERSON, SCHOOLING, YEAR
from spatialmw.careers.settings import SIZES
from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.data.table.columns import header_key
from spatialmw.data.table.grids import open_grids
from spatialmw.data.table.layout import find_header
from spatialmw.data.table.totals import TOTAL
from spatialmw.errors import InputError
from spatialmw.notes import Note

FIRST_WEEK = pd.Timestamp("1978-01-01")
CASE = Column("person", "code", ("CASEID_1979", "CASEID", "R0000100"))
_HEADERS = {
    "status": re.compile(r"statuswknum(\d{4})(?:xrnd)?"),
    "hours": re.compile(r"hrsworkedwknum(\d{4})(?:xrnd)?"),
    "pay": re.compile(r"hrp([1-5])(\d{4})"),
}
PEOPLE = (
    PERSON,
    Column("birth_year", "integer", least=1900, most=2000),
    SCHOOLING,
    Column("left_school", required=False, blanks=True, least=1900, most=YEAR.most),
)
EMPLOYERS = (PERSON, Column("job", "integer", least=100), Column("employer", "code"))
LOCATIONS = (PERSON, Column("date", "date"), Column("city", "code"), Column("size", "text"))


@dataclass(frozen=True)
class WorkHistory:
    people: list[str]
    status: np.ndarray  # [person, week - 1]
    hours: np.ndarray
    pay: np.ndarray  # [person, job], in cents an hour
    jobs: list[int]  # the code of each column of `pay`


def job_code(year: int, job: int) -> int:
    """The survey was yearly from 1979 to 1994, and every other year since."""
    return 100 * (year - 1978 if year <= 1994 else 16 + (year - 1994) // 2) + job


def read_work_history(source: TableFile, wanted: set[str]) -> tuple[WorkHistory, list[Note]]:
    """The rows of the `wanted` people. They are streamed into arrays, since the file has thousands of columns."""
    grids, notes = open_grids(source)
    header = find_header(source, grids, [CASE])
    keys = [header_key(cell) for cell in header.cells]
    found = {
        name: {
            tuple(map(int, match.groups())): place for place, key in enumerate(keys) if (match := form.fullmatch(key))
        }
        for name, form in _HEADERS.items()
    }
    weeks = max(found["status"], default=(1,))[0]
    for name, question in (("status", "STATUS_WK_NUM"), ("hours", "HRS_WORKED_WK_NUM")):
        if absent := [week for week in range(1, weeks + 1) if (week,) not in found[name]]:
            raise InputError(
                f"{source.path} has no column {question}{absent[0]:04}. Export every week from 0001, with "
                "question names as headers."
            )
    if not found["pay"]:
        raise InputError(f"{source.path} has no hourly pay. Add HRP1 to HRP5 of each year, named like HRP1_1979.")
    places = [found[name][week,] for name in ("status", "hours") for week in range(1, weeks + 1)]
    places += found["pay"].values()
    cells, others = {}, 0
    for index, row in enumerate(header.grid.rows()):
        if index <= header.index or not any(str(cell).strip() for cell in row):
            continue
        if TOTAL.fullmatch(str(row[0])[:80]):
            notes.append(
                Note("dropped", f"{source.path.name}: total rows ({index + header.grid.first_row}).", 1, "rows")
            )
            continue
        try:
            person = str(int(float(row[header.positions["person"][0]])))
            numbers = np.array([row[place] for place in places], float) if person in wanted else None
            if numbers is not None and not (numbers == numbers.clip(-1e9, 1e9).round()).all():
                raise ValueError
        except (IndexError, ValueError, OverflowError):
            problem = "a cell is blank or not a whole number. Use the export as it came, with its missing codes"
            raise InputError(f"{source.path}, row {index + header.grid.first_row}: {problem}.") from None
        if person in cells:
            raise InputError(f"{source.path}, row {index + header.grid.first_row}: person {person} repeats. Keep one.")
        if numbers is None:
            others += 1
        else:
            cells[person] = numbers.astype(np.int32)
    if absent_people := sorted(wanted - set(cells)):
        raise InputError(
            f"{source.path} has no row for person {absent_people[0]}. Add it, or remove him from `people`."
        )
    if others:
        notes.append(Note("dropped", f"{source.path.name}: respondents who are not in `people`.", others, "people"))
    status, hours, pay = np.split(np.array(list(cells.values())), [weeks, 2 * weeks], axis=1)
    return WorkHistory(list(cells), status, hours, pay, [job_code(year, job) for job, year in found["pay"]]), notes


def _by_case(source: TableFile, columns: tuple[Column, ...], keys: list[str]) -> Table:
    table = read_table(source, columns)
    table.frame["person"] = table.frame["person"].str.lstrip("0")
    table.refuse_duplicates(keys)
    return table


def read_people(source: TableFile) -> Table:
    return _by_case(source, PEOPLE, ["person"])


def read_employers(source: TableFile) -> Table:
    return _by_case(source, EMPLOYERS, ["person", "job"])


def read_locations(source: TableFile) -> Table:
    table = _by_case(source, LOCATIONS, ["person", "date"])
    frame = table.frame
    frame["size"] = frame["size"].str.lower()
    for row, place in frame[~frame["size"].isin(SIZES)].iterrows():
        raise table.error(
            row, f"person {place['person']} has the size class '{place['size']}'. Give {', '.join(SIZES)}."
        )
    for row, place in frame[frame["size"] != frame.groupby("city")["size"].transform("first")].iterrows():
        raise table.error(row, f"{place['city']} has another size class in an earlier row. Give each city one.")
    return table
