"""A user's own geography, such as council wards: a table from blocks, tracts or locations to areas."""

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note

COLUMNS = (
    Column("id", "code", ("block", "tract", "geoid", "geoid10", "geoid20", "tabblk2010", "tabblk2020", "location")),
    Column("area", "code", ("ward", "district")),
    Column("name", "text", required=False, blanks=True),
)
NESTED = (15, 12, 11)  # digits of a block, a block group and a tract, each of which begins with the next
OUTSIDE = "outside"


def read_areas(file: TableFile) -> Table:
    table = read_table(file, COLUMNS)
    table.refuse_duplicates(["id"])
    for row in table.frame.index[table.frame["area"].isin(["covered", OUTSIDE])]:
        raise table.error(row, f"the results use the area '{table.frame.at[row, 'area']}' themselves. Rename it.")
    return table


def place_in_areas(ids: pd.Series, file: TableFile) -> tuple[pd.DataFrame, list[Note]]:
    """`area` and `area_name` for each of `ids`, from the row for that id or else for the smallest unit around it."""
    table = read_areas(file)
    listed = table.frame.reset_index(drop=True)
    lost_zero = listed["id"].str.fullmatch(r"\d{10}|\d{14}") & ~listed["id"].isin(ids)
    keys = pd.Index(listed["id"].mask(lost_zero, "0" + listed["id"]))
    if keys.has_duplicates:
        raise InputError(f"{file.path} has {keys[keys.duplicated()][0]} with and without its leading zero. Keep one.")
    row = pd.Series(keys.get_indexer(ids), ids.index)
    for digits in NESTED:
        row = row.mask(row < 0, keys.get_indexer(ids.str[:digits]))
    if (row < 0).all():
        raise InputError(
            f"{file.path}: none of its ids ({list_some(keys, 2)}) is or holds a location ({list_some(ids[:2])}). "
            "Use blocks or tracts of the flows' own census, no smaller than the locations."
        )
    name = listed.get("name", listed["area"])
    name = name.where(name != "").groupby(listed["area"]).transform("first").fillna(listed["area"])
    placed = pd.DataFrame({"area": row.map(listed["area"]), "area_name": row.map(name)})
    notes = [Note("read", f"{file.path.name}, as the table of areas.", len(listed), "rows"), *table.notes]
    if unused := list(keys.delete(row[row >= 0].unique())):
        text = (
            f"{file.path.name}: some ids match no block or location ({list_some(unused, 3)}). Are they of its census?"
        )
        notes.append(Note("warning", text, len(unused), "rows"))
    return placed.fillna({"area": OUTSIDE, "area_name": "Outside these areas"}), notes
