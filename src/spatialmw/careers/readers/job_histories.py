"""The person-quarter table of the careers part, and the two tables of its price index."""

from dataclasses import replace

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Meaning, Table, read_table
from spatialmw.data.table.plausible import HOURLY_WAGE, looks_logged
from spatialmw.notes import Note

PERSON = Column("person", "code")
YEAR = Column("year", "integer", least=1900, most=2200)
_CODES = "If it is a survey's code, turn it into years: 12 for high school, 16 for college"
SCHOOLING = Column("schooling", least=0, most=30, meaning=Meaning("years of schooling", 7, 30, _CODES, _CODES, 0.75))
# Single reports of pay can be wild, and the minimum was $1.60 in 1970.
_WAGE = replace(HOURLY_WAGE, low=1, tolerated=0.1)
_INDEX = Meaning("an index with a base of 1", high=20, if_high="If its base is 100, divide it by 100", tolerated=0.1)
_YEARS = Meaning("years of work", high=45, if_high="If it is in weeks, months or quarters, give years", tolerated=0.05)
HISTORIES = (
    PERSON,
    YEAR,
    Column("quarter", "integer", least=1, most=4),
    Column("job", "code"),
    Column("city", "code"),
    Column("size", "text", blanks=True),  # so that a blank is reported with its person
    Column("unemployed_weeks", blanks=True, least=0),
    Column("wage", blanks=True, positive=True, meaning=_WAGE),
    SCHOOLING,
    Column("age", least=10, most=110),
    Column("group", "text", required=False),
    Column("experience", required=False, least=0, most=90, meaning=_YEARS),
    Column("price_index", required=False, positive=True, meaning=_INDEX),
)
PRICES = (Column("city", "code", blanks=True), YEAR, Column("good", "text"), Column("price", positive=True))
SHARES = (YEAR, Column("good", "text"), Column("share", least=0, most=1))


def read_histories(source: TableFile) -> Table:
    table = read_table(source, HISTORIES)
    if looks_logged(table.frame["wage"], 5):
        doubt = Note("warning", f"{source.path.name}: wage looks like a logarithm. Give dollars an hour.")
        return replace(table, notes=(*table.notes, doubt))
    return table


def read_prices(prices: TableFile, shares: TableFile) -> tuple[Table, Table]:
    tables = read_table(prices, PRICES), read_table(shares, SHARES)
    tables[0].refuse_duplicates(["city", "year", "good"])
    tables[1].refuse_duplicates(["year", "good"])
    return tables
