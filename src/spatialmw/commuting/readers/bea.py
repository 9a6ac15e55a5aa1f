"""Jobs and earnings by place of work, from the Bureau of Economic Analysis's county profiles (CAINC30).

BEA ended its county job counts in November 2024. Later profiles lack them, and they come from the last CAEMP25N.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.data.table.grids import Grid, Row
from spatialmw.errors import InputError
from spatialmw.notes import Note

LINES = {180: "earnings", 240: "jobs"}
EMPLOYMENT_LINE, LAST_YEAR_OF_JOBS = 10, 2022  # in CAEMP25N
MARKS = frozenset({"(D)", "(L)", "(NM)", "(T)"})  # suppressed, small, not meaningful


def read_profiles(sources: Iterable[TableFile], year: int) -> tuple[pd.DataFrame, pd.Series, list[Note]]:
    """Each county's id, name, jobs and wage (yearly earnings per job) in `year`, and the states' names by code.

    `sources` are files of CAINC30, and of CAEMP25N for those that have no jobs.
    """
    tables = [_read_lines(source, year) for source in sources]
    notes = [note for table in tables for note in table.notes if note.kind != "dropped"]
    footnotes = sum(note.count or 0 for table in tables for note in table.notes if note.kind == "dropped")
    rows = pd.concat(table.frame.assign(file=number) for number, table in enumerate(tables)).rename_axis("row")
    rows = rows.reset_index()
    rows = rows[~(rows["stands_in"] & rows["id"].isin(rows.loc[(rows["line"] == 240) & ~rows["stands_in"], "id"]))]
    if (twice := rows.duplicated(["id", "line"])).any():
        raise InputError(f"{rows['id'][twice].iloc[0]} is in two of the BEA's files. List each state once.")
    if not (rows["line"] == 180).any():
        raise InputError(f"{tables[0].path} has no line 180 (earnings). Give table CAINC30 as inputs.profiles.")
    rows = rows[rows["id"].str[:2].isin(rows.loc[rows["line"] == 180, "id"].str[:2])]
    jobless = ~rows["id"].str[:2].isin(rows.loc[rows["line"] == 240, "id"].str[:2])
    for file in rows.loc[jobless, "file"]:
        raise _no_jobs(tables[file].path, year)
    known = rows.groupby("id")["value"].transform("count")
    for bad in rows[(known == 1) | (rows["value"] <= 0)].itertuples():
        problem = f"{bad.id} needs jobs and earnings above zero in {year}. Choose another year."
        raise tables[bad.file].error(bad.row, problem)
    if rows["stands_in"].any():
        notes.append(Note("read", "Jobs are line 10 of CAEMP25N, since CAINC30 no longer has them."))
    wide = rows.pivot(index="id", columns="line", values="value").rename(columns=LINES)
    names = rows.groupby("id")["name"].first().str.rstrip("* ")
    total = wide.index.str.endswith("000")
    counties = wide[~total].dropna()
    notes.append(Note("read", f"CAINC30, as jobs and earnings by place of work in {year}.", len(counties), "counties"))
    if footnotes:
        notes.append(Note("dropped", "CAINC30: titles and footnotes.", footnotes, "rows"))
    if absent := int((~total).sum()) - len(counties):
        notes.append(Note("dropped", f"CAINC30: codes of other years, with no figures in {year}.", absent, "counties"))
    frame = pd.DataFrame({"name": names[counties.index], "jobs": counties["jobs"]})
    frame["wage"] = 1000 * counties["earnings"] / counties["jobs"]
    return frame.reset_index(), names[total].rename(lambda code: code[:2]), notes


def _read_lines(source: TableFile, year: int) -> Table:
    """The rows of `LINES`. CAEMP25N's total employment `stands_in` for line 240."""
    columns = (
        Column("id", "code", ("GeoFIPS",), width=5),
        Column("name", "text", ("GeoName",)),
        Column("line", "integer", ("LineCode",)),
        Column("table", "text", ("TableName",), required=False, blanks=True),
        Column("value", "count", (str(year),), required=year <= LAST_YEAR_OF_JOBS, blanks=True),
    )
    table = read_table(source, columns, edit=_without_marks)
    table.refuse_duplicates(["id", "line"])
    rows = table.frame
    if "value" not in rows:
        raise _no_jobs(source.path, year)
    employment = rows["table"].str.startswith("CAEMP25") if "table" in rows else 180 not in rows["line"].to_numpy()
    rows = rows.assign(stands_in=employment)
    rows = rows[rows["line"].isin(LINES).mask(rows["stands_in"], rows["line"] == EMPLOYMENT_LINE)]
    return replace(table, frame=rows.assign(line=rows["line"].mask(rows["stands_in"], 240)))


def _no_jobs(path: Path, year: int) -> InputError:
    earlier = f"choose a `year` up to {LAST_YEAR_OF_JOBS} and " * (year > LAST_YEAR_OF_JOBS)
    return InputError(
        f"{path} has no jobs (line 240) for {year}: BEA ended its county job counts in November 2024. To take them "
        f"from its table CAEMP25N (line 10, 2001-{LAST_YEAR_OF_JOBS}), {earlier}give that file as inputs.jobs."
    )


def _without_marks(grid: Grid) -> Grid:
    def rows() -> Iterator[Row]:
        return (
            row if MARKS.isdisjoint(row) else ["" if cell in MARKS else cell for cell in row] for row in grid.rows()
        )

    return replace(grid, rows=rows)
