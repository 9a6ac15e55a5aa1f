"""Unemployment insurance replacement rates, from the Department of Labor's tables."""

from collections.abc import Sequence

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, read_table
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note

COLUMNS = (
    Column("year", "integer"),
    Column("state", "text"),
    Column("replacement_rate", aliases=("Replacement Ratio 1", "rr1"), least=0, most=1),
)


def read_replacement_rates(sources: Sequence[TableFile]) -> tuple[pd.DataFrame, list[Note]]:
    """year, state (a postal code, or US) and replacement_rate. An earlier file outranks a later one."""
    # In the Department's recent files an unquoted $1,060.18 spills out of the last column, which is not read.
    tables = [read_table(source, COLUMNS, ragged_after="Average Weekly Wage") for source in sources]
    for table in tables:
        if (bad := ~table.frame["state"].str.fullmatch("[A-Za-z]{2}")).any():
            raise table.error(
                bad.idxmax(), f"state '{table.frame['state'][bad].iloc[0]}' is no postal code. Write RI, or US."
            )
        table.refuse_duplicates(["year", "state"])
    rates = pd.concat([table.frame for table in tables], ignore_index=True)
    rates["state"] = rates["state"].str.upper()
    return rates.drop_duplicates(["year", "state"]), [note for table in tables for note in table.notes]


def replacement_rate(rates: pd.DataFrame, postal: str, year: int) -> tuple[float, list[Note]]:
    """The state's rate in the nearest year, or else the nation's."""
    for area in (postal.upper(), "US"):
        rows = rates[rates["state"] == area].sort_values("year")
        if len(rows):
            row = rows.loc[(rows["year"] - year).abs().idxmin()]
            text = f"{postal} has no replacement rate for {year}; that of {area} in {row['year']} is used."
            exact = area == postal.upper() and row["year"] == year
            return float(row["replacement_rate"]), [] if exact else [Note("imputed", text, 1, "state-years")]
    raise InputError(
        f"inputs.replacement_rates has no row for {postal} or US (it has {list_some(rates['state'].unique())}). "
        "Add one, or set labor.replacement_rate."
    )
