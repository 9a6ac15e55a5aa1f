"""A flows table that holds several years."""

import pandas as pd

from spatialmw.city.model.pooled import split_years
from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, read_table
from spatialmw.notes import Note

YEAR = (Column("residence", "code"), Column("workplace", "code"), Column("year", "integer", required=False))


def by_year(flows: pd.DataFrame, file: TableFile, years: int) -> tuple[pd.DataFrame, pd.DataFrame | None, list[Note]]:
    """The last year's flows, and the others among the latest `years`.

    Where no flow is listed twice there is one period, and a year column is ignored like any other.
    """
    if not flows.duplicated(["residence", "workplace", "group"]).any():
        return flows, None, []
    if "year" not in flows:
        dated = read_table(file, YEAR).frame
        if "year" not in dated:
            return flows, None, []
        flows = flows.assign(year=dated["year"].reindex(flows.index).to_numpy())
    last, earlier = split_years(flows, years)
    notes = [Note("assumed", f"{file.path.name} is by year. The baseline is the last, {last['year'].max():.0f}.")]
    if unused := len(flows) - len(last) - len(earlier):
        notes.append(Note("dropped", f"{file.path.name}: years before those of the baseline.", unused, "rows"))
    return last, earlier, notes
