"""Jobs and earnings by place of work, from the Bureau of Economic Analysis's county profiles (CAINC30)."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, read_table
from spatialmw.data.table.grids import Grid, Row
from spatialmw.errors import InputError
from spatialmw.notes import Note

LINES = {180: "earnings", 240: "jobs"}
MARKS = frozenset({"(D)", "(L)", "(NM)", "(T)"})  # suppressed, small, not meaningful


def read_profiles(sources: Iterable[TableFile], year: int) -> tuple[pd.DataFrame, pd.Series, list[Note]]:
    """Each county's id, name, jobs and wage (yearly earnings per job) in `year`, and the states' names by code."""
    columns = (
        Column("id", "code", ("GeoFIPS",), width=5),
        Column("name", "text", ("GeoName",)),
        Column("line", "integer", ("LineCode",)),
        Column("value", "count", (str(year),), blanks=True),
    )
    frames, notes, footnotes = [], [], 0.0
    for source in sources:
        table = read_table(source, columns, edit=_without_marks)
        table.refuse_duplicates(["id", "line"])
        rows = table.frame[table.frame["line"].isin(LINES)]
        for line, meaning in LINES.items():
            if line not in rows["line"].to_numpy():
                raise InputError(f"{source.path} has no line {line} ({meaning}). Use table CAINC30 with all its lines.")
        known = rows.groupby("id")["value"].transform("count")
        if (bad := (known == 1) | (rows["value"] <= 0)).any():
            problem = f"{rows['id'][bad].iloc[0]} needs jobs and earnings above zero in {year}. Choose another year."
            raise table.error(bad.idxmax(), problem)
        frames.append(rows)
        notes += [note for note in table.notes if note.kind != "dropped"]
        footnotes += sum(note.count or 0 for note in table.notes if note.kind == "dropped")
    rows = pd.concat(frames)
    if (twice := rows.duplicated(["id", "line"])).any():
        raise InputError(f"{rows['id'][twice].iloc[0]} is in two of the CAINC30 files. List each state once.")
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


def _without_marks(grid: Grid) -> Grid:
    def rows() -> Iterator[Row]:
        return (
            row if MARKS.isdisjoint(row) else ["" if cell in MARKS else cell for cell in row] for row in grid.rows()
        )

    return replace(grid, rows=rows)
