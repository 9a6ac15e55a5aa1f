"""Separation rates by earnings group, from the Quarterly Workforce Indicators by county and industry."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.config.lodes import GROUPS, MONTHLY_EARNINGS_LIMITS
from spatialmw.data.table import Column, Table, read_table
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note

# The code with which each breakdown marks everybody.
TOTALS = {
    "sex": "0",
    "agegrp": "A00",
    "race": "A0",
    "ethnicity": "A0",
    "education": "E0",
    "firmage": "0",
    "firmsize": "0",
}
KEYS = ["county", "industry", "year", "quarter"]
COLUMNS = (
    Column("county", "code", ("geography",)),
    Column("industry", "code"),
    Column("year", "integer"),
    Column("quarter", "integer", least=1, most=4),
    Column("jobs", "count", ("Emp",), blanks=True, least=0),
    Column("separations", "count", ("SepBeg",), blanks=True, least=0),
    Column("earnings", "count", ("EarnBeg",), blanks=True, least=0),
    *(Column(name, "code", required=False) for name in TOTALS),
)


def read_qwi(sources: Sequence[TableFile]) -> tuple[pd.DataFrame, list[Note]]:
    """`KEYS`, jobs, separations and monthly earnings, for all workers in each file's finest industries."""
    frames, notes = [], list[Note]()
    for source in sources:
        table = read_table(source, COLUMNS)
        frame = table.frame
        if (bad := ~frame["industry"].str.fullmatch(r"\d{1,6}|\d\d-\d\d")).any():
            raise table.error(
                bad.idxmax(), f"industry '{frame['industry'][bad].iloc[0]}' is no NAICS code. Correct it."
            )
        frame = frame[frame["county"].str.fullmatch(r"\d{4,5}") & (frame["industry"].str.strip("0") != "")]
        for name in TOTALS.keys() & set(frame):
            frame = frame[frame[name] == TOTALS[name]]
        if frame.empty:
            raise InputError(f"{source.path} has no rows for all workers by county and industry. Extract those.")
        digits = frame["industry"].str.split("-").str[0].str.len()  # 31-33 is a two-digit sector
        frame = frame[digits == digits.max()].assign(county=lambda rows: rows["county"].str.zfill(5))
        Table(source.path, frame).refuse_duplicates(KEYS)
        frames.append(frame[[*KEYS, "jobs", "separations", "earnings"]])
        notes += table.notes
        if others := len(table.frame) - len(frame):
            text = f"{source.path.name}: totals, other geographies and breakdowns by worker or firm."
            notes.append(Note("dropped", text, others, "rows"))
    rows = pd.concat(frames, ignore_index=True)
    if rows.duplicated(KEYS).any():
        raise InputError("The files of inputs.separations overlap. Give each county and quarter once.")
    return rows, notes


def separation_rates(qwi: pd.DataFrame, counties: Collection[str], year: int) -> tuple[dict[str, float], list[Note]]:
    """Separations per job and quarter. An industry's mean earnings in a county and quarter decide its group."""
    rows = qwi[qwi["county"].isin(counties) & (qwi["year"] == year)]
    if rows.empty:
        raise InputError(f"inputs.separations has no row for {year} in counties {list_some(counties)}. Add them.")
    known = rows.dropna()
    group = np.array(GROUPS)[np.searchsorted(MONTHLY_EARNINGS_LIMITS, known["earnings"])]
    sums = known.groupby(group)[["separations", "jobs"]].sum().query("separations > 0 and jobs > 0")
    rates = (sums["separations"] / sums["jobs"]).to_dict()
    notes = [Note("read", f"{year}: QWI cells behind the separation rates.", len(known), "rows")]
    if len(known) < len(rows):
        notes.append(Note("dropped", f"{year}: QWI cells with a suppressed figure.", len(rows) - len(known), "rows"))
    if absent := sorted(set(counties) - set(rows["county"])):
        notes.append(Note("dropped", f"{year}: QWI has no rows for {list_some(absent)}.", len(absent), "counties"))
    for name in GROUPS:
        if name not in rates:
            text = f"No QWI industry has {name} earnings and separations, so that group has parameters.separation_rate."
            notes.append(Note("imputed", text, 1, "groups"))
    return rates, notes
