"""The one reader of user tables: bytes → grid of cells → header and rows → typed columns."""

from spatialmw.data.table.columns import Column, Meaning
from spatialmw.data.table.reader import Table, read_table

__all__ = ["Column", "Meaning", "Table", "read_table"]
