"""County-year and state-year controls, joined to both ends of each pair."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spatialmw.border.model.panel import ENDS
from spatialmw.border.settings import Control
from spatialmw.config.files import TableFile
from spatialmw.data.counties import RENAMED, is_connecticut
from spatialmw.data.laus import county_counts, read_laus
from spatialmw.data.table import Column, read_table
from spatialmw.errors import InputError
from spatialmw.notes import Note
from spatialmw.numerics.arrays import log_or

AREAS = {
    "county": Column("county", "code", ("fips", "geoid", "id"), width=5),
    "state": Column("state", "code", ("statefips", "fips"), width=2),
}
RESERVED = ("minimum", "division", "job_share", "resident_share")


@dataclass(frozen=True)
class Controls:
    by: str
    values: pd.DataFrame  # indexed by area and by the sample year to which they apply
    source: str

    def at(self, panel: pd.DataFrame, end: str) -> pd.DataFrame:
        area = panel[end].replace(RENAMED) if self.by == "county" else panel[f"{end}_state"]
        found = self.values.reindex(pd.MultiIndex.from_arrays([area, panel["year"]]))
        return found.set_axis(panel.index).add_prefix(f"{end}_")


def read_controls(
    tables: Sequence[Control], laus: Sequence[TableFile], counties: Collection[str] = ()
) -> tuple[list[Controls], list[Note]]:
    controls, notes = [], list[Note]()
    if laus:
        years = []
        for table in map(read_laus, laus):
            notes += table.notes
            for year, rows in table.frame.groupby("year"):
                lacking = set(filter(is_connecticut, counties)) - set(rows["county"])
                borrowed, how = county_counts(rows, sorted(lacking), table.path)
                years += [rows, borrowed.rename_axis("county").reset_index().assign(year=year)]
                notes += how
        counts = pd.concat(rows for rows in years if len(rows))
        force = counts["employed"] + counts["unemployed"]
        rates = counts[["county", "year"]].assign(
            lagged_unemployment=counts["unemployed"] / force, lagged_labor_force=log_or(force.to_numpy(float), np.nan)
        )
        controls.append(_indexed(rates, "county", 1, "LAUS"))
    for control in tables:
        taken = {*RESERVED, *names_of(controls)}
        for name in taken.intersection(control.variables):
            raise InputError(f"The control '{name}' repeats another name. Rename it with the table's `columns:`.")
        variables = [Column(name, blanks=True, positive=control.log) for name in control.variables]
        table = read_table(control.table, [AREAS[control.by], Column("year", "integer"), *variables])
        table.refuse_duplicates([control.by, "year"])
        logs = {name: np.log(table.frame[name]) for name in control.variables if control.log}
        controls.append(_indexed(table.frame.assign(**logs), control.by, control.lag, table.path.name))
        notes += table.notes
    return controls, notes


def names_of(controls: Sequence[Controls]) -> list[str]:
    return [name for control in controls for name in control.values]


def join_controls(panel: pd.DataFrame, controls: Sequence[Controls]) -> tuple[pd.DataFrame, list[Note]]:
    notes = []
    for control in controls:
        values = pd.concat([control.at(panel, end) for end in ENDS], axis=1)
        lacking = values.isna().any(axis=1)
        if len(panel) and lacking.all():
            raise InputError(
                f"{control.source} covers no county pair of the sample in any year. Check its codes, years and `lag`."
            )
        if lacking.any():
            text = f"Rows without a value in {control.source} leave the regressions that have controls."
            notes.append(Note("dropped", text, int(lacking.sum()), "pair-years"))
        panel = pd.concat([panel, values], axis=1)
    return panel, notes


def _indexed(frame: pd.DataFrame, by: str, lag: int, source: str) -> Controls:
    """A county that changed its code is matched under either."""
    values = frame.assign(**{by: frame[by].replace(RENAMED), "year": frame["year"] + lag}).set_index([by, "year"])
    return Controls(by, values.groupby(level=[0, 1]).first().astype(float), source)
