"""The Quarterly Workforce Indicators: separation rates by earnings group, and jobs and pay by place."""

from collections.abc import Collection, Mapping, Sequence
from typing import Literal

import numpy as np
import pandas as pd

from spatialmw.config.files import TableFile
from spatialmw.config.lodes import GROUPS, MONTHLY_EARNINGS_LIMITS
from spatialmw.data.qcew import stack_periods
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
# In order of preference: at the start of the quarter, then jobs that last through it.
MEASURES = {"jobs": ("Emp", "EmpS", "EmpEnd"), "pay": ("EarnBeg", "EarnS")}
SUPPRESSED = "5"  # in a measure's status column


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


def read_qwi_outcomes(
    sources: Sequence[TableFile],
    industry: str = "00",
    level: Literal["county", "state"] = "county",
    workers: Mapping[str, str] | None = None,
) -> tuple[pd.DataFrame, list[Note]]:
    """place, year, quarter, jobs and monthly pay. `workers` picks a breakdown, as in {"agegrp": "A01"}."""
    workers, measures = workers or {}, [name for names in MEASURES.values() for name in names]
    columns = [Column("place", "code", ("geography",)), *COLUMNS[1:4], Column("geo_level", "text", required=False)]
    columns += [Column(name, "count", required=False, blanks=True, least=0) for name in measures]
    columns += [Column(f"s{name}", "code", required=False, blanks=True) for name in measures]
    columns += [Column(name, "code", required=name in workers) for name in {**TOTALS, **workers}]
    tables = [read_table(source, columns) for source in sources]
    shared = {key: [n for n in names if all(n in table.frame for table in tables)] for key, names in MEASURES.items()}
    chosen = {key: names[0] for key, names in shared.items() if names}
    if "jobs" not in chosen:
        files = list_some(table.path for table in tables)
        raise InputError(f"{files}: no count of jobs is in every file. Extract one of {', '.join(MEASURES['jobs'])}.")
    kept, width = [], 5 if level == "county" else 2
    for table in tables:
        frame = table.frame
        wanted = frame["place"].str.fullmatch(rf"\d{{{width - 1},{width}}}")
        wanted &= frame["industry"].str.lstrip("0") == industry.lstrip("0")
        for name, code in {**TOTALS, "geo_level": level[0].upper(), **workers}.items():
            wanted &= frame.get(name, code) == code
        if not wanted.any():
            whom = ", ".join(f"{name} {code}" for name, code in workers.items()) or "all workers"
            raise InputError(f"{table.path} has no {level} rows for industry {industry} and {whom}. Extract those.")
        flags = frame.reindex(columns=[f"s{name}" for name in measures])
        shown = {key: frame[name].mask(flags[f"s{name}"] == SUPPRESSED) for key, name in chosen.items()}
        rows = frame[["year", "quarter"]].assign(place=frame["place"].str.zfill(width), **shown)
        kept.append((table, rows[wanted]))
    rows, notes = stack_periods(kept, "other industries, geographies and breakdowns")
    return rows, [Note("assumed", f"The QWI measures are {' and '.join(chosen.values())}."), *notes]
