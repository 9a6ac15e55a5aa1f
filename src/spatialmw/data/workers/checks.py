"""Counts by year and month, kept while a file streams by, that show a period's losses and values in the wrong unit."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from spatialmw.errors import list_some
from spatialmw.numerics.arrays import Floats, Mask

MOST = 0.5
FEW_ROWS = 20  # fewer, in a file that has more elsewhere, lack a column by chance


class Unit(NamedTuple):
    """Bounds on a year's median."""

    name: str
    low: float
    high: float
    impossible: float
    too_low: str
    too_high: str


_HOURLY = Unit("dollars an hour", 1, 100, 500, "a share or a ratio", "pay by the year, month or week, or in cents")
UNITS = {
    "wage": _HOURLY,
    "hourly_rate": _HOURLY,
    "weekly_pay": Unit("dollars a week", 40, 5_000, 15_000, "pay by the hour, or in logs", "yearly pay, or cents"),
    "earnings": Unit("dollars a year", 200, 500_000, np.inf, "pay by the hour, or in thousands or logs", "cents"),
    "hours": Unit("hours a week", 10, 70, 120, "hours a day", "hours a month"),
}


class Periods:
    """A period is year × 100 + month, with zero for whichever is unknown."""

    def __init__(self) -> None:
        self.counts = pd.DataFrame()

    def add(self, period: Floats, rows: Mapping[str, Mask]) -> None:
        codes, periods = pd.factorize(period)
        counts = {name: np.bincount(codes[mask], minlength=len(periods)) for name, mask in rows.items()}
        self.counts = pd.DataFrame(counts, periods.astype(int)).add(self.counts, fill_value=0).sort_index()

    def months(self) -> pd.Series:
        """How many months of each year have rows."""
        held = self.counts.index[(self.counts["sampled"] > 0) & (self.counts.index % 100 > 0)]
        return pd.Series(held // 100).value_counts().sort_index()

    def row_losses(self, weighted_share: float) -> Iterator[str]:
        """`weighted_share` of the rows have a weight in a sound file of this source."""
        counts = self.counts
        kept = counts["kept"] / counts["sampled"]
        lost = (counts["kept"] == 0) | (kept < MOST * kept.max())
        lost |= counts["weighted"] < MOST * weighted_share * counts["sampled"]
        if lost.any():
            left, read = counts["kept"][lost].sum(), counts["read"][lost].sum()
            yield f"most rows{self._named(lost)} are dropped ({left:,.0f} of {read:,.0f} remain)."

    def column_losses(self, name: str) -> Iterator[str]:
        """Periods in which a column is far emptier than in the file's best, or most who should have it do not."""
        counts = self.counts
        known, due = counts[f"known {name}"], counts.get(f"due {name}")
        share = known / counts["kept"]
        large = counts["kept"] >= min(FEW_ROWS, counts["kept"].median())
        lost = large & (share < MOST * share[large].max())
        if due is not None:
            lost |= large & (known < MOST * due)
        if lost.any():
            held = f"{known[lost].sum():,.0f} of {counts['kept'][lost].sum():,.0f} rows have it"
            yield f"{name} is mostly missing{self._named(lost)} ({held}), so results rest on the rest."

    def unit_problems(self, name: str) -> Iterator[tuple[bool, str]]:
        """Whether it is impossible, and what is wrong."""
        unit, years = UNITS[name], self.counts.groupby(self.counts.index // 100).sum()
        for bound, side, guess in (
            ("impossible", "over", unit.too_high),
            ("high", "over", unit.too_high),
            ("low", "under", unit.too_low),
        ):
            if (off := years[f"{bound} {name}"] > MOST * years[f"positive {name}"]).any():
                when = self._named(pd.Series(off[self.counts.index // 100].to_numpy(), self.counts.index))
                text = f"most values of {name}{when} are {side} {getattr(unit, bound):,g} {unit.name}"
                yield bound == "impossible", f"{text}: it looks like {guess}."

    def _named(self, chosen: pd.Series) -> str:
        names = []
        for year, months in chosen.groupby(chosen.index // 100):
            if months.all() and (len(months) > 1 or months.index[0] % 100 == 0):
                names += [str(year)] if year else []
            else:
                names += [f"{year}-{period % 100:02d}" for period in months.index[months]]
        return f" in {list_some(names)}" if names else ""


def unit_counts(name: str, values: Floats) -> dict[str, Mask]:
    unit = UNITS[name]
    return {
        f"positive {name}": values > 0,
        f"low {name}": (values > 0) & (values < unit.low),
        f"high {name}": values > unit.high,
        f"impossible {name}": values > unit.impossible,
    }
