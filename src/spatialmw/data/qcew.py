"""Jobs and weekly pay from the Quarterly Census of Employment and Wages: by area or industry, quarterly or annual."""

from collections.abc import Iterator, Sequence
from typing import Literal

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note

PRIVATE = "5"
LARGEST_GROWTH = 3.5  # a month has 4.3 weeks
MONTHS = [f"month{month}_emplvl" for month in (1, 2, 3)]
ANNUAL = "annual_avg_emplvl"
# County codes 996 to 999 hold the jobs that are in no one county.
AREAS = {"county": r"\d\d(?!000|99[6-9])\d{3}", "state": r"\d\d000"}
COLUMNS = (
    *(Column(name, "code") for name in ("area_fips", "own_code", "industry_code", "qtr")),
    Column("year", "integer"),
    Column("disclosure_code", "text", blanks=True),
    Column("size_code", "code", required=False),
    Column("avg_wkly_wage", "count", ("annual_avg_wkly_wage",), blanks=True, least=0),
    *(Column(name, "count", required=False, blanks=True, least=0) for name in (*MONTHS, ANNUAL)),
)


def read_qcew(
    sources: Sequence[TableFile], industry: str, level: Literal["county", "state"] = "county", ownership: str = PRIVATE
) -> tuple[pd.DataFrame, list[Note]]:
    """place, year, jobs, pay and, from quarterly files, quarter. A suppressed cell, printed as 0, is NaN."""
    tables = [read_table(source, COLUMNS) for source in sources]
    return stack_periods(
        [(table, _cells(table, industry, level, ownership)) for table in tables],
        "other industries, owners, sizes and areas",
    )


def _cells(table: Table, industry: str, level: str, ownership: str) -> pd.DataFrame:
    frame = table.frame
    area, annual = frame["area_fips"].str.zfill(5), ANNUAL in frame
    counts = [ANNUAL] if annual else MONTHS
    if not set(counts) <= set(frame):
        raise InputError(f"{table.path} has neither {ANNUAL} nor {', '.join(MONTHS)}. Give the BLS's file whole.")
    if (bad := ~frame["qtr"].str.upper().isin(list("A" if annual else "1234"))).any():
        expected = "A in an annual" if annual else "1 to 4 in a quarterly"
        raise table.error(bad.idxmax(), f"qtr '{frame['qtr'][bad].iloc[0]}' must be {expected} file. Correct it.")
    wanted = area.str.fullmatch(AREAS[level]) & (frame["industry_code"] == industry)
    wanted &= (frame["own_code"] == ownership) & (frame.get("size_code", "0") == "0")
    if not wanted.any():
        raise InputError(
            f"{table.path} has no {level} rows for industry {industry} and ownership {ownership} (its industries are "
            f"{list_some(frame['industry_code'].unique())}). Change the industry, the level or the file."
        )
    disclosed = frame["disclosure_code"] == ""
    cells = frame[["year"]].assign(
        place=area if level == "county" else area.str[:2],
        jobs=frame[counts].mean(axis=1, skipna=False).where(disclosed),
        pay=frame["avg_wkly_wage"].where(disclosed),
    )
    return (cells if annual else cells.assign(quarter=frame["qtr"].astype(int)))[wanted]


def stack_periods(files: Sequence[tuple[Table, pd.DataFrame]], others: str) -> tuple[pd.DataFrame, list[Note]]:
    """The rows kept from each file as one panel. `others` says what the remaining rows were."""
    if len({"quarter" in rows for _, rows in files}) > 1:
        raise InputError(f"{list_some(table.path for table, _ in files)} mix years with quarters. Give one kind.")
    keys = [key for key in ("place", "year", "quarter") if key in files[0][1]]
    panel = pd.concat([rows for _, rows in files], keys=range(len(files)))
    for number, row in panel.index[panel.duplicated(keys)][:1]:
        cell = panel.loc[(number, row), keys]
        earlier, first = panel.index[(panel[keys] == cell).all(axis=1)][0]
        described = ", ".join(f"{key} {value}" for key, value in cell.items())
        problem = f"{described} repeats row {first} of {files[earlier][0].path.name}. Keep one row for each."
        raise files[number][0].error(row, problem)
    notes = [note for table, _ in files for note in table.notes]
    if unused := sum(len(table.frame) for table, _ in files) - len(panel):
        notes.append(Note("dropped", f"Rows of {others}.", unused, "rows"))
    if hidden := int(panel["jobs"].isna().sum()):
        notes.append(Note("dropped", "Jobs that are suppressed or blank are missing, not zero.", hidden, "rows"))
    notes += _breaks(panel, keys[1:])
    return panel[[*keys, *panel.columns.drop(keys)]].reset_index(drop=True), notes


def _breaks(panel: pd.DataFrame, periods: list[str]) -> Iterator[Note]:
    """Warnings of a period in which most places' jobs or pay change their unit."""
    rows = panel.reset_index(drop=True).sort_values(periods)
    for name in rows.columns.intersection(["jobs", "pay"]):
        values = rows[name].where(rows[name] > 0)
        growth = (values / values.groupby(rows["place"]).shift()).groupby([rows[key] for key in periods]).median()
        for period, times in growth[(growth > LARGEST_GROWTH) | (growth < 1 / LARGEST_GROWTH)].head(1).items():
            when = "Q".join(map(str, period)) if isinstance(period, tuple) else period
            problem = f"In {when} a typical place has {times:.3g} times the {name} of the period before"
            yield Note("warning", f"{problem}. Give every period in one unit.")
