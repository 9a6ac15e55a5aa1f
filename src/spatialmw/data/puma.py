"""Geocorr crosswalks from PUMAs to counties or metro areas, and sharing out workers' weights along them."""

from os import PathLike
from pathlib import Path
from typing import Literal

import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, Table, read_table
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note

PUMA_HEADERS = ("puma22", "puma12", "puma2k", "puma5")
TARGET_HEADERS = {
    "county": ("county14", "county20", "county2k"),
    "metro": ("cbsa", "cbsa23", "cbsa20", "cbsa15", "cbsa13", "cbsa10", "msacmsa"),
}
NO_METRO = ("", "99999", "00000", "9999", "-9")
ROUNDING = 0.02  # Geocorr prints as few as three decimals, and leaves out slivers
MOST_UNKNOWN = 0.05


def read_puma_crosswalk(
    source: TableFile | str | PathLike[str], target: Literal["county", "metro"] = "county"
) -> tuple[pd.DataFrame, list[Note]]:
    """puma (state and PUMA, seven digits), area, and share: the part of the PUMA that lies in the area.

    The file may run in either direction. A PUMA's shares sum to one; `area` is NaN for its part in no metro area.
    """
    file = source if isinstance(source, TableFile) else TableFile(path=Path(source))
    columns = [
        Column("state", "code", aliases=("statefip",)),
        Column("puma", "code", aliases=PUMA_HEADERS),
        Column(target, "code", aliases=TARGET_HEADERS[target], blanks=True),
        Column("afact", "text", aliases=("share",)),
        Column("afact2", "text", required=False),
    ]
    table = read_table(file, columns)
    rows = table.frame
    if not rows["state"].iloc[0].isdecimal():  # Geocorr's second header line, of labels
        rows = rows.iloc[1:]
    for name, width in (("state", 2), ("puma", 5), *([("county", 5)] if target == "county" else [])):
        if (bad := ~rows[name].str.fullmatch(rf"\d{{1,{width}}}")).any():
            raise table.error(bad.idxmax(), f"{name} '{rows[name][bad].iloc[0]}' is not a code of {width} digits.")
    if rows.empty:
        raise InputError(f"{file.path} has a header and no data rows. Add the data.")
    puma = rows["state"].str.zfill(2) + rows["puma"].str.zfill(5)
    area = rows[target].str.zfill(5) if target == "county" else rows[target].mask(rows[target].isin(NO_METRO))
    crosswalk = pd.DataFrame({"puma": puma, "area": area, "share": _shares(table, rows, puma)})
    crosswalk = crosswalk[crosswalk["share"] > 0]
    return crosswalk.groupby(["puma", "area"], as_index=False, dropna=False)["share"].sum(), list(table.notes)


def _shares(table: Table, rows: pd.DataFrame, puma: pd.Series) -> pd.Series:
    """Whichever allocation factor sums to one over each PUMA, rid of its rounding."""
    for name in rows.columns.intersection(["afact", "afact2"]):
        factors = pd.to_numeric(rows[name].str.replace(",", "."), errors="coerce")
        if (bad := ~factors.between(0, 1)).any():
            raise table.error(bad.idxmax(), f"{name} '{rows[name][bad].iloc[0]}' is not a share from 0 to 1.")
        totals = factors.groupby(puma).transform("sum")
        if not (off := (totals - 1).abs() > ROUNDING).any():
            return factors / totals
    raise table.error(
        off.idxmax(),
        f"the allocation factors of PUMA {puma[off].iloc[0]} sum to {totals[off].iloc[0]:.3g}, not 1. "
        "In Geocorr choose PUMAs as the source geography, or ask for the second allocation factor.",
    )


def apportion(workers: pd.DataFrame, crosswalk: pd.DataFrame) -> tuple[pd.DataFrame, list[Note]]:
    """Each row once for every area that its `puma` touches, with `area` added and `weight` times the share."""
    unknown = ~workers["puma"].isin(crosswalk["puma"])
    covered = workers["puma"].str[:2].isin(crosswalk["puma"].str[:2])
    # Many codes recur from one census to the next for other places, so a partial match is no comfort.
    if not covered.any() or unknown[covered].mean() > MOST_UNKNOWN:
        raise InputError(
            f"The PUMA crosswalk lacks the PUMAs of {unknown.mean():.0%} of the workers "
            f"({list_some(workers['puma'][unknown].unique(), 3)}). PUMAs are redrawn after each census: "
            "use a crosswalk of the survey's own PUMAs, for whole states."
        )
    shared = workers.merge(crosswalk[["puma", "area", "share"]], on="puma")
    shared["weight"] = shared["weight"] * shared.pop("share")
    outside = shared["area"].isna()
    notes = [
        Note("dropped", "Workers whose PUMA is not in the crosswalk.", int(unknown.sum()), "rows"),
        Note("dropped", "Weight that falls in no metro area.", float(shared["weight"][outside].sum()), "people"),
    ]
    return shared[~outside].reset_index(drop=True), [note for note in notes if note.count]
