"""Brazil's municipalities by microregion, and its monthly minimum wage."""

import re
from os import PathLike
from pathlib import Path

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.data.table.grids import open_grids
from spatialmw.notes import Note

MICROREGION_COLUMNS = (
    # IBGE's own column "Município" holds only the last five digits, so the full code is tried first.
    Column("municipality", "code", aliases=("Código Município Completo", "id_municipio", "municipio")),
    Column("microregion", "code", aliases=("Microrregião Geográfica", "id_microrregiao", "microrregiao")),
    Column("microregion_name", "text", aliases=("Nome_Microrregião", "nome_microrregiao"), required=False),
)
IPEADATA_SERIES = "SALMIN12"
_MONTH = re.compile(r"(\d{4})(?:\.(\d\d?)|[-/](\d\d?)(?:[-/]\d\d?(?: 00:00:00)?)?)")

Source = TableFile | str | PathLike[str]


def read_microregions(source: Source) -> tuple[pd.DataFrame, list[Note]]:
    """municipality (six digits, as in the worker table), microregion and name (the code, if the file has none).

    IBGE numbers microregions from one in each state, so a code of up to three digits gets its state in front.
    """
    table = read_table(source, MICROREGION_COLUMNS)
    rows = table.frame
    if (bad := ~rows["municipality"].str.fullmatch(r"[1-5]\d{5,6}")).any():
        code = rows["municipality"][bad].iloc[0]
        raise table.error(
            bad.idxmax(), f"municipality '{code}' is not an IBGE code of six or seven digits. Correct it."
        )
    municipality, codes = rows["municipality"].str[:6], rows["microregion"]
    if codes.str.fullmatch(r"\d{1,3}").all():
        codes = municipality.str[:2] + codes.str.zfill(3)
    regions = pd.DataFrame(
        {"municipality": municipality, "microregion": codes, "name": rows.get("microregion_name", codes)}
    ).drop_duplicates()  # IBGE's table of districts repeats each municipality
    Table(table.path, regions).refuse_duplicates(["municipality"])
    return regions.reset_index(drop=True), list(table.notes)


def read_minimum_wages(source: Source) -> tuple[pd.DataFrame, list[Note]]:
    """year, month and minimum_wage in reais a month, from Ipeadata's MTE12_SALMIN12 or a date, minimum_wage table."""
    file = source if isinstance(source, TableFile) else TableFile(path=Path(source))
    # Ipeadata's header is a sentence that changes with the ministry's name; the series' code in it does not.
    cells = [str(cell) for grid in open_grids(file)[0] for row in grid.top() for cell in row]
    headers = tuple(cell for cell in cells if IPEADATA_SERIES in cell)
    columns = [Column("date", "text", aliases=("Data",)), Column("minimum_wage", aliases=headers, positive=True)]
    table = read_table(file, columns)
    months = [_year_and_month(table, row, text) for row, text in table.frame["date"].items()]
    wages = pd.DataFrame(months, table.frame.index, ["year", "month"]).join(table.frame["minimum_wage"])
    Table(table.path, wages).refuse_duplicates(["year", "month"])
    return wages.sort_values(["year", "month"], ignore_index=True), list(table.notes)


def _year_and_month(table: Table, row: int, text: str) -> tuple[int, int]:
    if found := _MONTH.fullmatch(text.replace(",", ".")):
        # A spreadsheet shortens October, 1998.10, to 1998.1; January stays 1998.01.
        month = int(found[3] or found[2].ljust(2, "0"))
        if 1 <= month <= 12:
            return int(found[1]), month
    raise table.error(row, f"date '{text}' is not a month. Write it as YYYY.MM or YYYY-MM.")
