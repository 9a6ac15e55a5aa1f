"""The person-quarter table of the careers part, and the two tables of its price index."""

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table

PERSON = Column("person", "code")
YEAR = Column("year", "integer", least=1900, most=2200)
SCHOOLING = Column("schooling", least=0, most=30)
HISTORIES = (
    PERSON,
    YEAR,
    Column("quarter", "integer", least=1, most=4),
    Column("job", "code"),
    Column("city", "code"),
    Column("size", "text", blanks=True),  # so that a blank is reported with its person
    Column("unemployed_weeks", blanks=True, least=0),
    Column("wage", blanks=True, positive=True),
    SCHOOLING,
    Column("age", least=10, most=110),
    Column("group", "text", required=False),
    Column("experience", required=False, least=0, most=90),
    Column("price_index", required=False, positive=True),
)
PRICES = (Column("city", "code", blanks=True), YEAR, Column("good", "text"), Column("price", positive=True))
SHARES = (YEAR, Column("good", "text"), Column("share", least=0, most=1))


def read_histories(source: TableFile) -> Table:
    return read_table(source, HISTORIES)


def read_prices(prices: TableFile, shares: TableFile) -> tuple[Table, Table]:
    tables = read_table(prices, PRICES), read_table(shares, SHARES)
    tables[0].refuse_duplicates(["city", "year", "good"])
    tables[1].refuse_duplicates(["year", "good"])
    return tables
